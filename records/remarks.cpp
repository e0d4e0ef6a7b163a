#include "records/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "records/text/strings.hpp"

namespace eccentra {
namespace {

std::string kind_of_remark(std::string_view message) {
  std::string kind;
  for (std::size_t at = 0; at < message.size(); ++at) {
    if (message[at] == '\'' && at > 0 && message[at - 1] == ' ') {  // a quotation, not an apostrophe
      at = std::max(at, message.rfind('\''));
    } else if (is_letter(message[at]) && !(message[at] == 'e' && at > 0 && is_digit(message[at - 1]))) {
      kind += message[at];
    }
  }
  return kind;
}

}  // namespace

void report_remarks(const std::vector<Remark>& remarks, const Warn& warn, bool all_names) {
  struct Kind {
    const Remark* first;
    std::vector<std::string> others;
  };
  std::vector<Kind> kinds;
  std::map<std::string, std::size_t> places;
  for (const Remark& remark : remarks) {
    const auto [place, added] = places.try_emplace(kind_of_remark(remark.message), kinds.size());
    if (added) {
      kinds.push_back({&remark});
      continue;
    }
    Kind& kind = kinds[place->second];
    if (remark.subject != (kind.others.empty() ? kind.first->subject : kind.others.back()))
      kind.others.push_back(remark.subject);
  }
  std::ranges::stable_sort(
      kinds, [](const Kind& one, const Kind& other) { return one.others.size() > other.others.size(); });
  constexpr std::size_t few = 5;
  for (const Kind& kind : kinds) {
    std::string text = kind.first->subject + ": " + kind.first->message;
    if (!kind.others.empty())
      text += ". Likewise " + some_names(kind.others, all_names ? kind.others.size() : few);
    if (!all_names && kind.others.size() > few) text += fmt::format(" ({} in all)", kind.others.size() + 1);
    warn(text);
  }
}

std::string some_names(const std::vector<std::string>& names, std::size_t most) {
  std::string text;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) text += (i == 0 ? "" : ", ") + names[i];
  return names.size() > most ? fmt::format("{} and {} more", text, names.size() - most) : text;
}

}  // namespace eccentra
