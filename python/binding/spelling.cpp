#include <fmt/format.h>

#include <map>

#include "python/binding/binding.hpp"

namespace eccentra::python {
namespace {

/// A word of the command line as Python writes it.
std::string literal(std::string_view word) {
  const auto has_only = [&](const char* letters) {
    return word.find_first_not_of(letters) == std::string_view::npos;
  };
  if (const std::size_t colon = word.find(':'); has_only("0123456789.:") && colon != std::string_view::npos) {
    const auto end = [](std::string_view number) { return number.empty() ? "None" : number; };
    return fmt::format("slice({}, {})", end(word.substr(0, colon)), end(word.substr(colon + 1)));
  }
  if (word == "true" || word == "false") return word == "true" ? "True" : "False";
  if (has_only("0123456789.")) return std::string(word);
  const bool stands_for_a_value = word.find_first_of("abcdefghijklmnopqrstuvwxyz") == std::string_view::npos;
  return stands_for_a_value ? "..." : fmt::format("\"{}\"", word);
}

}  // namespace

std::string python_spelling(const Mention& mention) {
  static const std::map<std::string_view, std::string_view> renamed{{"building", "Building"},
                                                                    {"init", "example"},
                                                                    {"records_fetch", "fetch"},
                                                                    {"device", "devices"},
                                                                    {"wheel", "wheels"}};
  const auto& [kind, given, value] = mention;
  const std::string_view name = renamed.contains(given) ? renamed.at(given) : given;
  if (kind == Mention::Kind::option || kind == Mention::Kind::field) return std::string(name);
  if (kind == Mention::Kind::toggle) return fmt::format("{}=True", name);
  if (kind == Mention::Kind::command)
    return value.empty() ? fmt::format("eccentra.{}", name) : fmt::format("eccentra.{}(\"{}\")", name, value);
  return name == "devices" ? fmt::format("devices=[\"{}\"]", value)
                           : fmt::format("{}={}", name, literal(value));
}

}  // namespace eccentra::python
