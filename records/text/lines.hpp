#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace eccentra {

/// A place in a text that moves a line at a time. Copy it to look ahead. It owns neither name nor text.
class Lines {
 public:
  Lines(std::string_view file, std::string_view text) : file_(file), rest_(text) {}

  bool done() const { return rest_.empty(); }

  /// The next line, without its ending; empty at the end of the text.
  std::string_view next() {
    const std::size_t end = rest_.find('\n');
    std::string_view line = rest_.substr(0, end);
    if (!rest_.empty()) ++number_;
    rest_.remove_prefix(end == std::string_view::npos ? rest_.size() : end + 1);
    if (line.ends_with('\r')) line.remove_suffix(1);
    return line;
  }

  std::string_view peek() const { return Lines(*this).next(); }

  /// The next line, which is part of a header.
  /// @throws InputError at the end of the text.
  std::string_view header_line();

  /// Moves to the next line that is not blank; false if there is none.
  bool skip_blank();

  std::string_view file() const { return file_; }
  std::string_view rest() const { return rest_; }

  /// Of the line last read, from 1.
  std::size_t number() const { return number_; }

  /// The file and the number of the line last read: "a.txt:12".
  std::string place() const;

  /// @throws InputError at the line last read.
  [[noreturn]] void fail(const std::string& message) const;

 private:
  std::string_view file_;
  std::string_view rest_;
  std::size_t number_ = 0;
};

}  // namespace eccentra
