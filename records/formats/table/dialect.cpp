#include "records/formats/table/dialect.hpp"

#include <algorithm>
#include <string>

#include "records/options.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

/// What rows without a decimal point show of their commas.
struct CommaEvidence {
  bool separates = false;  ///< One is followed by a sign or a blank, or two are in one word.
  bool decimal = false;    ///< One follows "-0" or precedes a leading zero.
  bool spaced = false;     ///< Blanks separate numbers.
  bool quoted = false;     ///< One is inside quotes.
  bool seen = false;

  void add(std::string_view line) {
    const auto words = split_words(line);
    for (std::size_t i = 0; i + 1 < words.size(); ++i)
      spaced = spaced || (!words[i].ends_with(',') && !words[i + 1].starts_with(','));
    for (const std::string_view word : words) add_word(word);
  }

  void add_word(std::string_view word) {
    bool in_quotes = false;
    int commas = 0;
    for (std::size_t i = 0; i < word.size(); ++i) {
      if (word[i] == '"') in_quotes = !in_quotes;
      if (word[i] != ',') continue;
      seen = true;
      const std::string_view after = word.substr(i + 1);
      const bool digit_follows = !after.empty() && is_digit(after[0]);
      quoted = quoted || in_quotes;
      if (!in_quotes && (!digit_follows || ++commas > 1)) separates = true;
      if (digit_follows &&
          (word.substr(0, i) == "-0" || (after.size() > 1 && after[0] == '0' && is_digit(after[1]))))
        decimal = true;
    }
  }
};

char plain_separator(std::string_view row) {
  for (const char separator : {';', '|'})
    if (row.find(separator) != std::string_view::npos) return separator;
  // Tabs that only align the columns, or follow commas, are blanks.
  const bool tabbed = contains(trimmed(row), "\t") && !contains(row, ",\t");
  return tabbed ? '\t' : ' ';
}

/// The dialect of rows whose separator is not a comma: the first mark that they use is the decimal one.
Dialect with_first_mark(Lines rows, char separator) {
  while (!rows.done()) {
    const std::string_view line = rows.next();
    const std::size_t mark = line.find_first_of(".,");
    if (mark != std::string_view::npos && is_numeric_line(line)) return {separator, line[mark]};
  }
  return {separator, '.'};
}

}  // namespace

bool is_numeric_line(std::string_view line) {
  std::string spaced(line.substr(0, line.size() > 4096 ? line.find_last_of(" \t,;", 4096) : line.size()));
  std::replace_if(
      spaced.begin(), spaced.end(), [](char c) { return c == ',' || c == ';' || c == '|'; }, ' ');
  std::vector<double> values;
  return append_row(spaced, {}, values) && !values.empty();
}

Dialect detect_dialect(Lines rows, std::string_view titles, std::optional<char> decimal) {
  const std::string_view first = rows.peek();
  const char separator = plain_separator(first);
  if (separator != ' ') return decimal ? Dialect{separator, *decimal} : with_first_mark(rows, separator);
  if (decimal == ',') return {contains(first, "\",") || contains(first, ",\"") ? ',' : ' ', ','};
  if (decimal == '.') return {contains(first, ",") ? ',' : ' ', '.'};

  CommaEvidence commas;
  for (Lines lines = rows; !lines.done();) {
    const std::string_view line = lines.next();
    if (!is_numeric_line(line)) continue;
    if (contains(line, ".") && !commas.decimal) return {contains(first, ",") ? ',' : ' ', '.'};
    commas.add(line);
    if (commas.quoted) return {commas.spaced ? ' ' : ',', ','};
    if (commas.decimal && commas.spaced && !commas.separates) return {' ', ','};
  }
  if (!commas.seen) return {' ', '.'};
  if (!commas.separates && (commas.decimal || commas.spaced || !contains(first, ","))) return {' ', ','};
  if (!commas.decimal && (commas.separates || contains(titles, ","))) return {',', '.'};
  rows.next();
  rows.fail("the commas in " + excerpt(first) +
            " could be decimal marks or separators; save the file with "
            "semicolons between its columns, or " +
            how_to_set("decimal") + ", where MARK is point or comma");
}

}  // namespace eccentra
