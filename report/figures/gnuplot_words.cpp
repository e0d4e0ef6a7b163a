#include "report/figures/figure_script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "io/output/printable.hpp"
#include "records/text/encoding.hpp"

namespace eccentra {
namespace {

struct Pen {
  const char* colour;
  const char* dash;
  int symbol;
};

/// Okabe and Ito's colours, each with its own dash and symbol.
constexpr std::array<Pen, 8> pens{{{"#0072B2", "solid", 7},
                                   {"#D55E00", "(8,4)", 4},
                                   {"#009E73", "(2,3)", 9},
                                   {"#000000", "(10,3,2,3)", 2},
                                   {"#CC79A7", "(4,3)", 13},
                                   {"#E69F00", "(10,3,2,3,2,3)", 6},
                                   {"#56B4E9", "(16,4)", 10},
                                   {"#666666", "(2,6)", 1}}};

/// Cuts the middle out of text that is longer than `most` letters.
std::string shortened(const std::string& text, std::size_t most) {
  const std::size_t letters = letter_count(text);
  if (letters <= most) return text;
  std::string kept;
  std::size_t seen = 0;
  for (const char byte : text) {
    const bool starts_letter = (byte & 0xC0) != 0x80;
    if (starts_letter && ++seen == most / 2) kept += "…";
    if (seen < most / 2 || seen > letters - most / 2) kept += byte;
  }
  return kept;
}

std::string quoted_line(const std::string& line) {
  // Within single quotes nothing is substituted. A word joiner, which is invisible, breaks up "&#x" and
  // "]]>", which gnuplot would copy into SVG as markup, backslash escapes, and runs of quotes, which it
  // misreads.
  std::string quoted = "'";
  for (const char letter : line) {
    const char before = quoted.back();
    if ((before == '&' && letter == '#') || (before == ']' && letter == '>') || before == '\\' ||
        (before == '\'' && letter == '\''))
      quoted += "\u2060";
    quoted.append(letter == '\'' ? 2 : 1, letter);
  }
  return quoted + "'";
}

}  // namespace

Label listing(const std::string& lead, const std::vector<std::string>& parts, double width) {
  const auto room = static_cast<std::size_t>((width - title_margin) / letter_width) - 2;
  std::vector<std::string> lines{lead};
  for (std::size_t p = 0; p < parts.size(); ++p) {
    const std::string part = parts[p] + (p + 1 < parts.size() ? "," : "");
    if (p > 0 && letter_count(lines.back() + part) >= room) lines.emplace_back();
    lines.back() += (lines.back().empty() ? "" : " ") + part;
  }
  Label label(lines.front());
  label.further_lines.assign(lines.begin() + 1, lines.end());
  return label;
}

std::string gnuplot_label(const Label& label, double width) {
  const auto quoted = [&](const std::string& text) {
    const std::string line = printable_line(text);
    return quoted_line(label.markup ? line : shortened(line, static_cast<std::size_t>(width / letter_width)));
  };
  std::string words = quoted(label.text);
  for (const std::string& line : label.further_lines) words += R"(."\n".)" + quoted(line);
  return words + (label.markup ? " enhanced" : " noenhanced");
}

std::string drawing_style(const Series& series, std::size_t position) {
  const Pen& pen = pens[(series.style ? static_cast<std::size_t>(*series.style) : position) % pens.size()];
  const std::string stroke = fmt::format("linecolor rgb '{}' dashtype {}", pen.colour, pen.dash);
  const std::string symbol = fmt::format("pointtype {} pointsize symbol_size", pen.symbol);
  switch (series.mark) {
    case Mark::line:
      return "lines linewidth 1.5 " + stroke;
    case Mark::bold_line:
      return "lines linewidth 2.6 " + stroke;
    case Mark::faint_line:
      return "lines linewidth 0.8 linecolor rgb '#A0A0A0'";
    case Mark::points:
      return fmt::format("points linewidth 1.2 linecolor rgb '{}' {}", pen.colour, symbol);
    case Mark::faint_points:
      return "points linecolor rgb '#909090' pointtype 7 pointsize symbol_size/4";
    case Mark::line_and_points:
      return "linespoints linewidth 1.5 " + stroke + " " + symbol;
    case Mark::band:
      return fmt::format("filledcurves fillcolor rgb '{}' fillstyle transparent solid 0.2 noborder",
                         pen.colour);
  }
  throw std::logic_error("unknown mark");
}

bool has_points(const Series& series) {
  return std::ranges::any_of(series.y, [](double y) { return std::isfinite(y); });
}

}  // namespace eccentra
