#include "io/text/toml_value.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include <sstream>
#include "records/text/encoding.hpp"
#include "records/text/lines.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/inputs.hpp"
#include "support/options.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

struct TomlDocument {
  std::string file;
  toml::table root;
};

std::string syntax_cure(std::string_view line) {
  const std::string_view code = line.substr(0, line.find('#'));
  const std::string_view value = text_after(code, "=");
  if (contains(code, "\\")) return "write paths with forward slashes";
  for (std::size_t i = 1; i + 1 < code.size(); ++i) {
    if (code[i] == ',' && is_digit(code[i - 1]) && is_digit(code[i + 1]))
      return "write decimals with a point: 0.05";
    if (code[i] == '.' && contains(" =[,", code.substr(i - 1, 1)) && is_digit(code[i + 1]))
      return "write a zero before the point: 0.05";
  }
  if (value.ends_with('%')) return "write a fraction, not a percentage: 0.05";
  if (value.starts_with("True") || value.starts_with("False")) return "write true and false in lower case";
  if (!value.empty() && is_letter(value[0])) return "put text in double quotes";
  return "each line is [table] or key = value, and each appears once";
}

[[noreturn]] void refuse_syntax(const toml::parse_error& error, const std::string& text,
                                const std::string& file) {
  Lines lines(file, text);
  std::string_view line;
  for (toml::source_index i = 0; i < error.source().begin.line && !lines.done(); ++i) line = lines.next();
  lines.fail(fmt::format("{} is not valid TOML ({}); {}", excerpt(line), printable(error.description()),
                         syntax_cure(line)));
}

toml::table parse_toml(const std::string& text, const std::string& file) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error&) {
    // Word processors and web pages bring curly quotes and unbreakable spaces.
    const std::string plain = plain_punctuation(text);
    try {
      return toml::parse(plain);
    } catch (const toml::parse_error& error) {
      refuse_syntax(error, plain, file);
    }
  }
}

}  // namespace

struct TomlValue::Node {
  std::shared_ptr<const TomlDocument> document;
  const toml::node* value;
  std::string key;  ///< Empty for the root.
};

TomlValue TomlValue::parse(const std::string& text, const std::string& file) {
  const auto document = std::make_shared<const TomlDocument>(TomlDocument{file, parse_toml(text, file)});
  return TomlValue(std::make_shared<const Node>(Node{document, &document->root, ""}));
}

void TomlValue::note_named_files(const std::filesystem::path& folder) const {
  for (std::vector<TomlValue> open{*this}; !open.empty();) {
    const TomlValue value = open.back();
    open.pop_back();
    if (value.is_text()) InputGuard::note(folder / value.text());
    if (value.is_list()) std::ranges::move(value.items(), std::back_inserter(open));
    if (value.is_table())
      for (const std::string& key : value.keys()) open.push_back(value.require(key, ""));
  }
}

std::string TomlValue::file_with(const std::string& table,
                                 const std::map<std::string, std::string>& changes) const {
  toml::table root = node_->document->root;
  toml::table& changed = *root.emplace<toml::table>(table).first->second.as_table();
  for (const auto& [key, value] : changes) {
    changed.erase(key);
    if (!value.empty()) changed.insert(key, parse_toml("value = " + value, key).at("value"));
  }
  return (std::ostringstream() << root << "\n").str();
}

std::string toml_quoted(const std::string& text) {
  const toml::value<std::string> value(text);
  std::ostringstream written;
  written << toml::toml_formatter(value, toml::format_flags::allow_unicode_strings);
  return written.str();
}

bool TomlValue::is_table() const { return node_->value->is_table(); }
bool TomlValue::is_list() const { return node_->value->is_array(); }
bool TomlValue::is_text() const { return node_->value->is_string(); }

double TomlValue::number() const {
  if (const auto* whole = node_->value->as_integer()) return static_cast<double>(whole->get());
  const auto* real = node_->value->as_floating_point();
  if (real == nullptr) fail(node_->key + " must be a number" + (is_text() ? ", without quotes" : ""));
  if (!std::isfinite(real->get())) fail(node_->key + " must be a finite number");
  return real->get();
}

std::int64_t TomlValue::whole_number() const {
  if (const auto* whole = node_->value->as_integer()) return whole->get();
  const double value = number();
  if (value != std::floor(value) || std::abs(value) > 1e18)
    fail(fmt::format("{} is {}; it must be a whole number, below 1e18", node_->key, value));
  return static_cast<std::int64_t>(value);
}

std::string TomlValue::text() const {
  if (!is_text()) fail(node_->key + " must be text in double quotes");
  return node_->value->as_string()->get();
}

std::string TomlValue::choice(const std::vector<std::string>& words) const {
  std::string word = text();
  blame([&] { find_choice(node_->key, word, words); });
  return word;
}

std::string TomlValue::spelling() const {
  if (is_text()) return text();
  if (const auto* truth = node_->value->as_boolean()) return truth->get() ? "true" : "false";
  if (!is_list()) return fmt::format("{}", number());
  std::string joined;
  for (const TomlValue& item : items()) joined += (joined.empty() ? "" : ",") + item.spelling();
  return joined;
}

std::vector<TomlValue> TomlValue::items() const {
  if (!is_list()) return {*this};
  std::vector<TomlValue> all;
  for (const toml::node& item : *node_->value->as_array())
    all.push_back(TomlValue(std::make_shared<const Node>(Node{node_->document, &item, node_->key})));
  return all;
}

std::optional<TomlValue> TomlValue::find(std::string_view key) const {
  if (!is_table()) fail(node_->key + " must be a table: [" + node_->key + "], or { key = value, ... }");
  const toml::node* value = node_->value->as_table()->get(key);
  if (value == nullptr) return std::nullopt;
  return TomlValue(std::make_shared<const Node>(Node{node_->document, value, std::string(key)}));
}

std::vector<std::string> TomlValue::keys() const {
  find("");
  std::vector<std::string> all;
  for (const auto& entry : *node_->value->as_table()) all.emplace_back(entry.first.str());
  return all;
}

TomlValue TomlValue::require(std::string_view key, std::string_view example) const {
  const std::optional<TomlValue> value = find(key);
  if (!value)
    fail(fmt::format("{} lacks {}; add {}", node_->key.empty() ? "the file" : node_->key, key, example));
  return *value;
}

void TomlValue::allow_only(const std::vector<std::string>& keys) const {
  find("");
  for (const auto& [key, value] : *node_->value->as_table()) {
    if (std::find(keys.begin(), keys.end(), key.str()) != keys.end()) continue;
    throw InputError(fmt::format("{}:{}", node_->document->file, key.source().begin.line),
                     fmt::format("unknown key {} {}; {}", excerpt(key.str()),
                                 node_->key.empty() ? "at the top of the file" : "in " + node_->key,
                                 suggest(key.str(), keys)));
  }
}

std::string TomlValue::place() const {
  const std::string& file = node_->document->file;
  return node_->key.empty() ? file : fmt::format("{}:{}", file, node_->value->source().begin.line);
}

void TomlValue::fail(const std::string& message) const { throw InputError(place(), message); }

void TomlValue::blame(const std::function<void()>& check) const {
  try {
    check();
  } catch (const InputError& error) {
    fail(printable(error.what()));
  }
}

}  // namespace eccentra
