#pragma once

// Pieces that the report's figures share.

#include <functional>
#include <string>
#include <vector>

#include "engine/design/study.hpp"
#include "report/figures/figure.hpp"

namespace eccentra::plotting {

FigureAxis eccentricity_axis();
/// A little wider than the plane, so that no point lies on the frame.
FigureAxis frequency_ratio_axis(const Plane& plane);
FigureAxis effective_axis();
FigureAxis place_axis(const Axis& places);

/// One row of a plane's cells (along R_f), or one column (along e_r).
struct Cut {
  bool along_frequency_ratio = true;
  std::size_t position = 0;

  std::vector<double> of(const Plane& plane, const std::function<double(std::size_t cell)>& value) const;
};

/// An empty panel for a cut, with its axes and title.
Panel cut_panel(const Plane& plane, const Cut& cut);

/// A value for each cell of a plane, in colour.
Panel map_panel(const Label& title, const PlaneMap& map, const FigureAxis& scale);

/// Computed values: marked with points, unless they would crowd.
Series data_series(Label label, std::vector<double> x, std::vector<double> y, int style);

/// A formula, drawn smoothly between two abscissas.
Series curve_series(Label label, double from, double to, const std::function<double(double)>& curve,
                    int style);

/// A grey line that the legend leaves out: a guide, or one of many.
Series faint_series(Label label, std::vector<double> x, std::vector<double> y);

Series interval_band(Label label, std::vector<double> x, const std::vector<Interval>& intervals, int style);

/// The paper's design curve, from e_r = 0 to `largest`.
Series eq20_series(double largest);

Series demand_series(const Summary& summary, double sigmas, const Cut& cut);

/// A cut's mean, mean + k sigma and extreme.
Panel statistics_panel(const Summary& summary, double sigmas, const Cut& cut);

Series overlay_series(const Overlay& overlay, std::vector<double> x, std::vector<double> y);

/// A rule, by what it costs and how its worst building does.
struct CostPoint {
  std::string label;
  double cost = 0;
  double worst = 0;
  std::optional<Interval> interval;
};

/// Those points, with a line at the limit of what is safe.
Panel cost_panel(const Label& cost, const Label& worst, const std::vector<CostPoint>& points, double limit);

/// Of a panel that stands beside one other [inch].
inline constexpr double paired_panel_width = 4.8;

/// Small panels, two to a row.
Figure panel_grid(std::vector<Panel> panels);

/// No more curves than this are drawn in one panel.
inline constexpr std::size_t most_curves = 200;

/// Adds curves of one kind, each in a style of its own. If there are too many to tell apart, those that reach
/// furthest are named, and the rest are grey under one entry of the legend.
/// @param reach  How severe each curve is. Panels that share a legend need the same.
void add_curves(Panel& panel, std::vector<Series> curves, const std::vector<double>& reach);

/// The largest of some values that are known.
double reach_of(std::span<const double> values);

/// A sentence that says so, after a space; empty if `count` curves can all be drawn.
std::string omission_words(std::size_t count);

/// "mean + 1σ"
std::string demand_words(const Study& study);

/// How accidental eccentricity enters `plain` verdicts, in a sentence.
std::string accidental_words(const Basis& basis);

/// One of the built-in provisions.
const JudgedProvision& built_in(const Study& study, const std::string& name);

}  // namespace eccentra::plotting
