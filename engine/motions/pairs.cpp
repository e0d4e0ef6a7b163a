#include "engine/motions/pairs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "records/formats/channel.hpp"

namespace eccentra {

std::vector<std::array<std::size_t, 2>> find_pairs(const RecordSet& records, const Warn& warn) {
  const std::vector<RecordInfo>& index = records.index();
  std::vector<std::size_t> horizontals;
  std::vector<std::string> keys(index.size());
  std::size_t synthetic = 0;
  std::map<std::string, std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < index.size(); ++i) {
    if (records.load(i)->orientation == Orientation::vertical) continue;
    horizontals.push_back(i);
    keys[i] = index[i].synthetic ? fmt::format("\n{}", synthetic++ / 2) : index[i].group;
    groups[keys[i]].push_back(i);
  }
  if (horizontals.size() == 2 && groups.size() == 2) {
    warn(index[horizontals[0]].name + " and " + index[horizontals[1]].name +
         " are taken as a pair, although their files do not say that they are of one recording");
    return {{horizontals[0], horizontals[1]}};
  }
  std::vector<std::array<std::size_t, 2>> pairs;
  std::string unpaired;
  for (const std::size_t i : horizontals) {
    const std::vector<std::size_t>& group = groups[keys[i]];
    if (group.size() != 2) unpaired += "\n  " + index[i].name;
    if (group.size() == 2 && group[0] == i) pairs.push_back({i, group[1]});
  }
  if (pairs.empty())
    throw InputError(
        "a pair needs the two horizontals of one recording; name just their two files, or choose two of a "
        "file's channels with --channels");
  if (!unpaired.empty())
    warn("these are in no pair, since their recordings do not have two horizontals:" + unpaired);
  return pairs;
}

HorizontalPair align_pair(Record first, Record second) {
  const std::string names = first.name + " and " + second.name;
  if (std::abs(first.dt - second.dt) > 1e-9 * first.dt)
    throw InputError(names, fmt::format("their steps differ ({:g} and {:g} s); name the two horizontals of "
                                        "one recording",
                                        first.dt, second.dt));
  const auto one = azimuth_of(first.direction);
  const auto other = azimuth_of(second.direction);
  constexpr double slack = 3;  // degrees
  if (one && other && std::abs(std::fmod(std::abs(*one - *other), 180) - 90) > slack)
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
