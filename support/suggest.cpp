#include "support/suggest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>

#include "support/errors.hpp"

namespace eccentra {
namespace {

/// Levenshtein distance, ignoring case.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  const auto fold = [](char letter) { return std::tolower(static_cast<unsigned char>(letter)); };
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (fold(letter) == fold(to[j - 1]) ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string suggest(std::string_view unknown, const std::vector<std::string>& choices) {
  std::string list;
  const std::string* nearest = nullptr;
  std::size_t best = std::max<std::size_t>(2, unknown.size() / 2) + 1;
  for (const std::string& choice : choices) {
    list += (list.empty() ? "" : ", ") + choice;
    const bool abbreviated = unknown.size() >= 3 && choice.starts_with(unknown);
    const std::size_t distance = abbreviated ? 1 : edit_distance(unknown, choice);
    if (distance < best) {
      best = distance;
      nearest = &choice;
    }
  }
  if (nearest == nullptr) return "choose from: " + list;
  return "did you mean '" + *nearest + "'? Choose from: " + list;
}

std::size_t find_name(std::string_view kind, std::string_view name, const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw InputError(fmt::format("unknown {} '{}'; {}", kind, name, suggest(name, names)));
  return static_cast<std::size_t>(found - names.begin());
}

}  // namespace eccentra
