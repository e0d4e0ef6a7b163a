#include "records/files/name_pairs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <map>
#include <optional>

#include "records/header/direction.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace name_pairs {

constexpr std::string_view name_breaks = "_-. ()";
constexpr std::string_view digits = "0123456789";

bool all_digits(std::string_view text) { return text.find_first_not_of(digits) == std::string_view::npos; }

/// Whether the number after this part of a name counts files, as in "RSN100".
bool precedes_serial(std::string_view before) {
  before = before.substr(0, before.find_last_not_of("0123456789_-. (") + 1);
  const auto start = std::find_if_not(before.rbegin(), before.rend(), is_letter);
  return is_one_of(lowered({start.base(), before.end()}),
                   {"rsn", "nga", "gm", "eq", "rec", "record", "registro", "sismo", "motion", "no", "id",
                    "th", "run", "sim", "file", "case", "event", "wave"});
}

/// The parts of a file's name that could be its direction.
std::vector<std::string_view> possible_labels(std::string_view name) {
  std::vector<std::string_view> labels;
  const auto offer = [&](std::string_view label) {
    if (!all_digits(label)) {
      if (is_direction(label) && is_letter(label[0])) labels.push_back(label);
      return;
    }
    // A number that is no bearing is offered too: it shows that its neighbours are a series.
    const std::string_view after(label.end(), name.end());
    if (after.substr(0, after.rfind('.')).find_first_of(digits) == std::string_view::npos &&
        !precedes_serial({name.begin(), label.begin()}))
      labels.push_back(label);
  };
  const std::vector<std::string_view> words = split_words(name, name_breaks);
  for (std::size_t w = 0; w < words.size(); ++w) {
    const std::string_view word = words[w];
    if (word.size() <= 3 || !all_digits(word)) offer(word);
    if (w > 0 && word.size() == 1 && words[w - 1].size() == 1)
      offer({words[w - 1].begin(), word.end()});  // N-S
    for (std::size_t length = 1; length <= 4 && length < word.size() && !all_digits(word); ++length) {
      const std::string_view end = word.substr(word.size() - length);
      const bool fits = all_digits(end)
                            ? length == 3
                            : is_digit(word[word.size() - length - 1]) || (length == 4 && is_digit(end[1])) ||
                                  is_one_of(lowered(end), {"ns", "ew", "ud", "up", "dwn", "h1", "h2"});
      if (fits) offer(end);
    }
  }
  return labels;
}

struct Member {
  std::size_t file;
  std::string label;
};

bool are_partners(std::string_view one_label, std::string_view other_label) {
  const Direction one = parse_direction(one_label);
  const Direction other = parse_direction(other_label);
  if (one.azimuth && other.azimuth) return skew_between(*one.azimuth, *other.azimuth) <= largest_skew / 2;
  if (one.couple == other.couple) return one.place + other.place == 3;
  const auto crosses = [](const Direction& axis, const Direction& bearing) {  // as "WE" crosses "NS"
    return axis.couple == "compass" && bearing.azimuth &&
           skew_between(*bearing.azimuth, 90 * (axis.place - 1)) == 0;
  };
  return crosses(one, other) || crosses(other, one);
}

std::optional<NamedRecording> recording_of(const std::string& name, std::vector<Member> members,
                                           const std::vector<LoneChannel>& files) {
  const auto is = [](Orientation orientation) {
    return [orientation](const Member& member) { return orientation_of(member.label) == orientation; };
  };
  const auto rest = std::stable_partition(members.begin(), members.end(), is(Orientation::horizontal));
  if (rest - members.begin() != 2 || members.size() > 3 ||
      !std::all_of(rest, members.end(), is(Orientation::vertical)) ||
      !are_partners(members[0].label, members[1].label))
    return std::nullopt;
  const LoneChannel& one = files[members[0].file];
  const LoneChannel& other = files[members[1].file];
  if (std::abs(one.dt / other.dt - 1) > 1e-9 ||
      std::max(one.samples, other.samples) > 2 * std::min(one.samples, other.samples))
    return std::nullopt;
  NamedRecording recording{name};
  for (const Member& member : members) {
    recording.files.push_back(member.file);
    recording.directions.push_back(member.label);
  }
  return recording;
}

}  // namespace name_pairs
}  // namespace

std::vector<NamedRecording> recordings_by_name(const std::vector<LoneChannel>& files) {
  using namespace name_pairs;
  std::map<std::string, std::vector<Member>> alike;  // by the path, with a star for the label
  for (std::size_t f = 0; f < files.size(); ++f) {
    const std::string_view path = files[f].path;
    const std::string_view name = path.substr(path.rfind('/') + 1);
    for (const std::string_view label : possible_labels(name)) {
      std::string_view before(name.begin(), label.begin());
      before = before.substr(0, before.find_last_not_of(name_breaks) + 1);
      const std::string key =
          std::string(path.begin(), before.end()) + "*" + std::string(label.end(), name.end());
      const bool own = is_direction(files[f].direction);
      std::vector<Member>& members = alike[key];
      if (members.empty() || members.back().file != f)
        members.push_back({f, own ? files[f].direction : std::string(label)});
    }
  }
  std::map<std::array<std::size_t, 2>, NamedRecording> by_horizontals;
  std::vector<int> partners(files.size());
  for (const auto& [name, members] : alike) {
    const auto found = recording_of(name, members, files);
    if (!found) continue;
    const auto [place, added] = by_horizontals.try_emplace({found->files[0], found->files[1]}, *found);
    if (found->files.size() > place->second.files.size()) place->second = *found;
    for (const std::size_t file : place->first) partners[file] += added ? 1 : 0;
  }
  std::vector<NamedRecording> recordings;
  for (const auto& [horizontals, recording] : by_horizontals)
    if (partners[horizontals[0]] == 1 && partners[horizontals[1]] == 1) recordings.push_back(recording);
  return recordings;
}

bool is_named_vertical(const std::string& path) {
  const std::string stem = std::filesystem::path(path).stem();
  const auto words = split_words(stem, name_pairs::name_breaks);
  return words.size() > 1 && words.back().size() > 1 && !is_digit(words.back().back()) &&
         orientation_of(words.back()) == Orientation::vertical;
}

}  // namespace eccentra
