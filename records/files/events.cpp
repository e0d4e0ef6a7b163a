#include "records/files/events.hpp"

#include <algorithm>
#include <map>

#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace events {

using Words = std::vector<std::string>;

Words words_of(const std::string& event) {
  const std::string plain = folded(event);
  const std::vector<std::string_view> words = split_words(plain, " ,.:;_-/");
  return {words.begin(), words.end()};
}

/// How many of the last words are a year, a year with month and day, or these with hour and minute.
std::size_t dating_words(const Words& words) {
  const auto is_number = [](const std::string& word, std::size_t digits) {
    return word.size() == digits && std::all_of(word.begin(), word.end(), is_digit);
  };
  std::size_t count = 0;
  while (count < words.size() && is_number(words[words.size() - 1 - count], 2)) ++count;
  const bool dated = count < words.size() && is_number(words[words.size() - 1 - count], 4);
  return dated && count % 2 == 0 && count <= 4 ? count + 1 : 0;
}

using Names = std::map<Words, std::string>;

constexpr std::size_t to_the_minute = 5;

/// Agencies round one origin time to neighbouring minutes.
bool are_a_minute_apart(const Words& earlier, const Words& later) {
  if (earlier.size() != later.size() || dating_words(earlier) != to_the_minute ||
      dating_words(later) != to_the_minute || !std::equal(earlier.begin(), earlier.end() - 2, later.begin()))
    return false;
  const auto minutes = [](const Words& words) {
    return 60 * std::stoi(words[words.size() - 2]) + std::stoi(words.back());
  };
  return minutes(later) - minutes(earlier) == 1;
}

/// The one name that dates this event more closely, if there is just one; else its own.
const std::string& closest_name(const Names& names, Names::const_iterator own) {
  const auto extends = [](const Words& longer, const Words& shorter) {
    return longer.size() > shorter.size() && std::equal(shorter.begin(), shorter.end(), longer.begin());
  };
  const std::size_t dating = dating_words(own->first);
  auto closest = own;
  for (auto next = std::next(own); dating > 0 && next != names.end() && extends(next->first, own->first);
       ++next) {
    if (dating_words(next->first) != dating + next->first.size() - own->first.size()) continue;
    if (!extends(next->first, closest->first)) return own->second;
    closest = next;
  }
  return closest->second;
}

}  // namespace events
}  // namespace

void unify_events(const std::vector<std::string*>& events, std::vector<Remark>& remarks) {
  using namespace events;
  Names names;
  std::map<std::string, Words> spellings;
  for (const std::string* event : events)
    if (!event->empty() && !spellings.contains(*event))
      names.try_emplace(spellings[*event] = words_of(*event), *event);
  for (auto name = names.begin(); name != names.end(); ++name)
    if (const auto next = std::next(name);
        next != names.end() && are_a_minute_apart(name->first, next->first)) {
      for (auto& [spelling, words] : spellings)
        if (words == next->first) words = name->first;
      names.erase(next);
    }
  for (std::string* event : events)
    if (!event->empty()) *event = closest_name(names, names.find(spellings.at(*event)));

  std::map<Words, const std::string*> by_origin;
  for (const auto& [words, name] : names) {
    if (dating_words(words) != to_the_minute) continue;
    if (const auto [first, added] =
            by_origin.try_emplace({words.end() - std::ptrdiff_t{to_the_minute}, words.end()}, &name);
        !added)
      remarks.push_back(
          {"these count as two earthquakes, but began in the same minute; if they are one, give "
           "their files one event in a list",
           excerpt(*first->second) + " and " + excerpt(name)});
  }
}

}  // namespace eccentra
