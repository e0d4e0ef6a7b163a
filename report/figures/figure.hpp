#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace eccentra {

/// Words on a figure. They appear exactly as given, whatever they hold, unless made by typeset().
struct Label {
  Label() = default;
  Label(std::string words) : text(std::move(words)) {}
  Label(const char* words) : text(words) {}

  std::string text;
  bool markup = false;
  std::vector<std::string> further_lines;  ///< For a title.
};

/// A title that lists some parts, with commas between them, in as many lines as a panel needs.
/// @param width  The panel's [inch].
Label listing(const std::string& lead, const std::vector<std::string>& parts, double width);

/// A label in which `e_r` is a subscript and `s^2` a superscript. Never for a user's text.
inline Label typeset(std::string words) {
  Label label(std::move(words));
  label.markup = true;
  return label;
}

enum class Mark {
  line,
  bold_line,
  faint_line,  ///< Thin and grey: one of many, or a guide.
  points,
  faint_points,  ///< Small grey dots.
  line_and_points,
  band,  ///< Shaded between `y` and `upper`.
};

struct Series {
  Label label;  ///< Shown in the legend, unless empty or `in_legend` is false.
  std::vector<double> x;
  std::vector<double> y;  ///< NaN leaves a gap.
  Mark mark = Mark::line;
  /// Picks a colour, dash and symbol that stay distinct in grey and to colour-blind readers. There are
  /// eight; by default each series of a panel takes the next.
  std::optional<int> style;
  std::vector<double> upper;
  bool in_legend = true;

  void add(double at, double value) {
    x.push_back(at);
    y.push_back(value);
  }
};

struct FigureAxis {
  Label label;  ///< With the units.
  bool logarithmic = false;
  std::optional<double> from;
  std::optional<double> to;
  std::optional<double> marked;  ///< A value of a colour scale that gets a tick of its own.
};

/// Values on a rectangular grid, drawn as coloured cells under a panel's series.
struct ColourMap {
  FigureAxis scale;
  std::vector<double> x;       ///< Ascending.
  std::vector<double> y;       ///< Ascending.
  std::vector<double> values;  ///< [x][y]; NaN leaves a cell blank.
};

struct Panel {
  Label title;
  FigureAxis x;
  FigureAxis y;
  std::vector<Series> series;
  std::optional<ColourMap> map;
};

/// Panels in rows, with one legend under them all. Series that share a label should share a style.
struct Figure {
  std::vector<Panel> panels;
  int columns = 1;
  double panel_width = 7;     ///< [inch]
  double panel_height = 4.2;  ///< [inch]
};

/// The lowest and the highest value of each of about `runs` equal runs of a long curve, which is all that a
/// plot can show of it.
/// @param x  Gives the abscissa of a position in `values`.
Series outline_of(std::span<const double> values, std::size_t runs,
                  const std::function<double(std::size_t)>& x);

}  // namespace eccentra
