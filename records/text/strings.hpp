#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_letter(char letter) { return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z'; }
constexpr bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

std::string_view trimmed(std::string_view text);

/// Lowers ASCII letters only, so that positions stay the same.
std::string lowered(std::string_view text);

/// In lower case, and without the accents of Western European letters.
std::string folded(std::string_view text);

bool contains(std::string_view text, std::string_view part);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> choices);

/// The trimmed text after the first `marker` (in lower case; the text may be in any); empty without one.
std::string_view text_after(std::string_view text, std::string_view marker);

/// The runs of text between any of `separators`; none is empty.
std::vector<std::string_view> split_words(std::string_view text, std::string_view separators = " \t");

/// The first run of text between blanks; empty if there is none.
std::string_view first_word(std::string_view text);

/// The trimmed, unquoted cells of one line of CSV.
std::vector<std::string> split_cells(std::string_view line, char separator);

/// Whether the last of those cells goes on in the next line.
bool ends_in_quotes(std::string_view line, char separator);

/// One line of CSV, with quotes where a cell needs them.
std::string joined_cells(const std::vector<std::string>& cells, char separator);

/// Valid UTF-8 with '?' in place of control characters: safe in a name, in a message and on a terminal.
std::string printable(std::string_view text);

/// The printable start of some text, in quotes, for a message.
std::string excerpt(std::string_view text, std::size_t most_bytes = 60);

}  // namespace eccentra
