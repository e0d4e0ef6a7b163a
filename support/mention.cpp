#include "support/mention.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace eccentra {
namespace {

std::string command_line_spelling(const Mention& mention) {
  const auto& [kind, name, value] = mention;
  if (kind == Mention::Kind::field) return "--json";
  if (kind == Mention::Kind::condition) return fmt::format("--where {}={}", name, value);
  std::string words(name);
  std::ranges::replace(words, '_', kind == Mention::Kind::command ? ' ' : '-');
  if (!value.empty()) words += fmt::format(" {}", value);
  return kind == Mention::Kind::command ? "'eccentra " + words + "'" : "--" + words;
}

std::string (*front_spelling)(const Mention&) = command_line_spelling;
thread_local int saving = 0;

}  // namespace

SavedAdvice::SavedAdvice() { ++saving; }
SavedAdvice::~SavedAdvice() { --saving; }

std::string advised(const Mention& mention) {
  return saving > 0 ? command_line_spelling(mention) : spelled(mention);
}

void set_spelling(std::string (*spelling)(const Mention&)) { front_spelling = spelling; }

std::string spelled(const Mention& mention) { return front_spelling(mention); }

}  // namespace eccentra
