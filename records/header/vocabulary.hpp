#pragma once

// The words by which headers name things, in English and Spanish, and a few in other languages.

#include <cstdint>
#include <string_view>
#include <vector>

namespace eccentra {

enum class Term : std::uint8_t {
  step,       ///< The time between samples.
  rate,       ///< Samples a second.
  sampling,   ///< Either of those, or something else: its unit or its value tells.
  count,      ///< The number of samples.
  samples,    ///< What is counted, as in "200 points".
  duration,   ///< Of the record.
  units,      ///< Introduces the unit of the samples.
  values,     ///< May do so, as in "data in g".
  factor,     ///< By which the samples may have to be multiplied.
  direction,  ///< Introduces the label of a channel.
  name,       ///< Introduces the names or the kinds of the columns.
  acceleration,
  velocity,
  displacement,
  spectrum,
  spectral_column,  ///< The title of a column that only a spectrum has.
  time,
  counter,  ///< The title of a column that numbers the rows.
  measure,  ///< Its line describes something other than the samples, such as their peak.
  former,   ///< What follows held before the record was converted.
  filter,   ///< Its line's frequencies and periods are not those of sampling.
  seconds,
  milliseconds,
  microseconds,
  hertz,
  kilohertz,
  other_unit,  ///< Neither time nor frequency.
  per,
  filler,  ///< It may stand between a label and its value.
};

/// A word or a known phrase, a number without its sign, or one mark of punctuation.
struct Token {
  enum class Kind : std::uint8_t { word, number, mark };

  Kind kind = Kind::mark;
  std::string_view text;  ///< Within the line.
  std::uint64_t terms = 0;
  double value = 0;
  bool glued = false;  ///< No blank parts it from the token before.

  bool means(Term term) const { return (terms >> static_cast<unsigned>(term) & 1) != 0; }
  bool is_word() const { return kind == Kind::word; }
  bool is_number() const { return kind == Kind::number; }
  bool is_mark(std::string_view marks) const {
    return kind == Kind::mark && marks.find(text) != std::string_view::npos;
  }
};

using Tokens = std::vector<Token>;

/// Splits a line of a header. Case and accents do not count, nor how a phrase's words are joined: "time
/// step", "time_step" and "TimeStep" are one.
/// @param decimal  The file's decimal mark; a point is always one.
Tokens read_tokens(std::string_view line, char decimal = '.');

bool mentions(const Tokens& tokens, Term term);

}  // namespace eccentra
