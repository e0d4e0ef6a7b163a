#include "engine/motions/pairs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "records/header/direction.hpp"
#include "records/remarks.hpp"
#include "records/scaling.hpp"
#include "records/text/strings.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

struct Bearing {
  std::string label;
  bool horizontal = false;  ///< Known to be.
  std::optional<double> azimuth;
};

Bearing bearing_of(const Record& record) {
  return {record.direction,
          record.orientation == Orientation::horizontal ||
              orientation_of(record.direction) == Orientation::horizontal,
          azimuth_of(record)};
}

/// The azimuths of two channels, if both are known. Two labels such as "1" and "2" only number the channels.
std::optional<std::pair<double, double>> azimuths(const Bearing& one, const Bearing& other) {
  const auto is_number = [](const Bearing& bearing) {
    return bearing.label.size() == 1 && bearing.azimuth == bearing.label[0] - '0';
  };
  if (!one.azimuth || !other.azimuth || (is_number(one) && is_number(other))) return std::nullopt;
  return std::pair(*one.azimuth, *other.azimuth);
}

std::optional<std::string> doubt_about_pair(const Bearing& one, const Bearing& other, bool ordered) {
  constexpr double unremarkable_skew = 3;  // degrees
  const std::string labels = excerpt(one.label) + " and " + excerpt(other.label);
  if (const auto both = azimuths(one, other)) {
    const double skew = skew_between(both->first, both->second);
    if (skew <= unremarkable_skew || skew > largest_skew) return std::nullopt;  // align_pair() refuses those
    return "their directions, " + labels + ", are taken as at right angles, which they are not quite";
  }
  const std::string order = ordered ? ", the second 90 degrees clockwise from the first" : "";
  const std::string cure = "; a list's direction column can give their bearings";
  if (!one.horizontal || !other.horizontal)
    return (one.label.empty() && other.label.empty()
                ? "they name no directions"
                : "their directions, " + labels + ", are not both understood") +
           ", so they are taken as horizontals at right angles" + order + cure;
  if (!ordered) return std::nullopt;
  return "their directions, " + labels + ", give no bearings, so they are taken as they come" + order + cure;
}

}  // namespace

std::vector<std::array<std::size_t, 2>> find_pairs(const RecordSet& records, const Warn& warn, bool ordered) {
  const std::vector<RecordInfo>& index = records.index();
  std::vector<std::size_t> horizontals;
  std::vector<bool> is_horizontal(index.size());
  std::vector<Bearing> bearings(index.size());
  for (std::size_t i = 0; i < index.size(); ++i) {
    const auto record = records.load(i);
    if (record->orientation == Orientation::vertical) continue;
    bearings[i] = bearing_of(*record);
    is_horizontal[i] = true;
    horizontals.push_back(i);
  }
  const std::vector<std::string> keys = recording_keys(index, is_horizontal);
  std::map<std::string, std::vector<std::size_t>> groups;
  for (const std::size_t i : horizontals) groups[keys[i]].push_back(i);
  std::vector<std::array<std::size_t, 2>> pairs;
  std::vector<Remark> remarks;
  for (const std::size_t i : horizontals) {
    const std::vector<std::size_t>& group = groups[keys[i]];
    if (group.size() == 2 && group[0] == i) pairs.push_back({i, group[1]});
    if (group.size() != 2)
      remarks.push_back({group.size() == 1
                             ? "in no pair, since no other horizontal is known to be of its recording"
                             : "in no pair, since its recording has more than two horizontals",
                         index[i].name});
  }
  if (pairs.empty())
    throw InputError(
        "a pair needs the two horizontals of one recording; name just their two files, choose two of a "
        "file's channels with " +
        mention::option("channels") + ", or give a list with the columns recording and direction");
  for (const auto& [one, other] : pairs) {
    const std::string names = index[one].name + " and " + index[other].name;
    const bool synthetic = index[one].synthetic && index[other].synthetic;
    const bool assumed = index[one].group != index[other].group;
    if (assumed && !synthetic)
      warn(names + " are taken as a pair, although their files do not say that they are of one recording");
    if (assumed && are_scaled_apart(index[one], index[other]))
      remarks.push_back({scaled_apart_remark(), names});
    if (const auto doubt = doubt_about_pair(bearings[one], bearings[other], ordered);
        doubt && !index[one].synthetic)
      remarks.push_back({*doubt, names});
  }
  report_remarks(remarks, warn);
  return pairs;
}

bool turns_anticlockwise(const HorizontalPair& pair) {
  const auto both = azimuths(bearing_of(pair.first), bearing_of(pair.second));
  return both && std::remainder(both->second - both->first, 360) < 0;
}

HorizontalPair align_pair(Record first, Record second) {
  const std::string names = first.name + " and " + second.name;
  if (std::abs(first.dt - second.dt) > 1e-9 * first.dt)
    throw InputError(names, fmt::format("their steps differ ({:g} and {:g} s); name the two horizontals of "
                                        "one recording",
                                        first.dt, second.dt));
  const auto both = azimuths(bearing_of(first), bearing_of(second));
  if (both && skew_between(both->first, both->second) > largest_skew)
    throw InputError(names, fmt::format("their directions, {} and {}, are not at right angles; name the two "
                                        "horizontals of one recording",
                                        first.direction, second.direction));
  const double lag = first.start && second.start ? std::round((*second.start - *first.start) / first.dt) : 0;
  Record& early = lag >= 0 ? first : second;
  Record& late = lag >= 0 ? second : first;
  if (!(std::abs(lag) < static_cast<double>(early.acceleration.size())))
    throw InputError(names, "one ends before the other starts; name the two horizontals of one recording");
  late.acceleration.insert(late.acceleration.begin(), static_cast<std::size_t>(std::abs(lag)), 0.0);
  late.start = early.start;
  const std::size_t length = std::max(first.acceleration.size(), second.acceleration.size());
  first.acceleration.resize(length);
  second.acceleration.resize(length);
  second.dt = first.dt;
  return {std::move(first), std::move(second)};
}

}  // namespace eccentra
