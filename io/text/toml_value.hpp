#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

/// A value in a TOML file that knows its key and its line, so that every complaint can name them. It keeps
/// toml++, which is slow to compile, in one source file. Every accessor throws InputError on a wrong type.
class TomlValue {
 public:
  /// The root table of a UTF-8 text.
  /// @param file  For messages.
  static TomlValue parse(const std::string& text, const std::string& file);

  /// Notes as inputs the files that any text in it names, whether or not this command will read them.
  void note_named_files(const std::filesystem::path& folder) const;

  bool is_table() const;
  bool is_list() const;
  bool is_text() const;

  double number() const;  ///< Finite.
  std::int64_t whole_number() const;
  std::string text() const;

  /// Its text, which must be one of these words.
  std::string choice(const std::vector<std::string>& words) const;
  /// Text, a number, a truth value or a list of them, as it would be typed on a command line.
  std::string spelling() const;

  /// The items of a list; any other value is its own only item.
  std::vector<TomlValue> items() const;

  std::vector<std::string> keys() const;
  std::optional<TomlValue> find(std::string_view key) const;

  /// @param example  A line that would supply the key.
  TomlValue require(std::string_view key, std::string_view example) const;

  /// Refuses any other key of this table, suggesting the nearest.
  void allow_only(const std::vector<std::string>& keys) const;

  /// The whole file's text, without its comments, and with other keys in one table.
  /// @param changes  Each key's new value, written as in a file; empty to remove it.
  std::string file_with(const std::string& table, const std::map<std::string, std::string>& changes) const;

  /// The file and the line: "campaign.toml:12".
  std::string place() const;

  [[noreturn]] void fail(const std::string& message) const;

  /// Runs `check`, and gives this value's place to the InputError that it may throw.
  void blame(const std::function<void()>& check) const;

 private:
  struct Node;
  explicit TomlValue(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  std::shared_ptr<const Node> node_;
};

/// Text as a value in a TOML file.
std::string toml_quoted(const std::string& text);

}  // namespace eccentra
