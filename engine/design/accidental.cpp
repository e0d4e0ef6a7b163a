#include "engine/design/accidental.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/design/coverage.hpp"

namespace eccentra {
namespace {
namespace causes {

/// As text; empty if the axis is absent or 0.
std::string values_of(const Cases& cases, std::string_view axis) {
  for (const auto& [quantity, values] : cases.grid.axes)
    if (quantity.name == axis && (values.front() != 0 || values.back() != 0))
      return values.size() == 1 ? fmt::format("{:g}", values.front())
                                : fmt::format("{:g} to {:g}", values.front(), values.back());
  return "";
}

/// The values of one case on the axes that tell covers apart.
Grid place_of(const Cases& cases, std::size_t index) {
  std::vector<double> point;
  cases.grid.point(index, point);
  Grid place;
  for (std::size_t a = 0; a < point.size(); ++a)
    if (const AxisDeclaration& axis = declaration_of(cases.grid.axes[a].quantity);
        axis.accidental || axis.is_numbered())
      place.axes.push_back({cases.grid.axes[a].quantity, {point[a]}});
  return place;
}

std::string words_for(const Cases& place, const ModelOptions& options) {
  std::string words = further_causes(place, options);
  for (const auto& [axis, side] : {std::pair{"mass_shift", "width"}, {"cross_mass_shift", "depth"}})
    if (const std::string shift = values_of(place, axis); !shift.empty())
      words += fmt::format("{}a mass shifted by {} of the {}", words.empty() ? "" : ", ", shift, side);
  const std::string design = values_of(place, "design");
  return design.empty() ? words : words + ", under design " + design;
}

/// One that is not known may be the most severe.
bool is_worse(double value, double than) { return !std::isnan(than) && !(value <= than); }

void add_edge(CauseCover& cover, const Samples& samples, double sigmas,
              const std::optional<Resampling>& resampling, std::vector<double>& resampled) {
  const Edge edge = samples.kind().edge;
  const Summary summary = summarise_sparse(samples);
  const std::vector<Fate> fates = cell_fates(samples, samples.family().about().statuses);
  for (std::size_t cell = 0; cell < fates.size(); ++cell) {
    double demand = fates[cell] == Fate::open ? NAN : summary.demand(cell, sigmas);
    if (fates[cell] == Fate::collapses) demand = severe_sign(edge) * HUGE_VAL;
    for (const auto& [largest, value] :
         {std::pair{&cover.eccentricity[cell], severe_sign(edge) * demand / radii_in_width},
          {&cover.edge_ratio[cell], displacement_ratio(edge, demand, samples.section(cell))}})
      if (is_worse(value, *largest)) *largest = value;
  }
  if (resampling)
    resample_worst(
        samples, summary, *resampling,
        [&](std::size_t, double mean, double sigma) {
          return (severe_sign(edge) * mean + sigmas * sigma) / radii_in_width;
        },
        resampled);
}

}  // namespace causes
}  // namespace

std::optional<Interval> mass_shifts(const Cases& cases) {
  for (const auto& [quantity, values] : cases.grid.axes)
    if (quantity.name == "mass_shift" && (values.front() != 0 || values.back() != 0))
      return Interval{values.front(), values.back()};
  return std::nullopt;
}

std::string further_causes(const Cases& cases, const ModelOptions& options) {
  std::vector<std::string> found;
  const auto add = [&](const char* axis, const char* key, const char* words) {
    const auto option = options.find(scatter_prefix + std::string(key));
    const std::string values =
        option != options.end() && option->second != "0" ? option->second : causes::values_of(cases, axis);
    if (!values.empty()) found.push_back(fmt::format(fmt::runtime(words), values));
  };
  add("transit_time", "", "a wave that crosses the base in {} s");
  add("base_width", "", "the recorded rotation of a base {} m wide");
  add("mass_scatter", "mass_position", "a mass centre scattered by {} of the side");
  add("stiffness_scatter", "stiffness", "stiffnesses scattered by {}");
  add("strength_scatter", "strength", "strengths scattered by {}");
  return fmt::format("{}", fmt::join(found, ", "));
}

AccidentalFit fit_accidental(const Results& results, const Selection& selection, Pooling pooling,
                             const FitSettings& settings) {
  const Grid& grid = results.header().grid;
  Selection centred = selection;
  std::vector<std::size_t>& rows = centred.axes[find_axis(grid, "eccentricity")];
  rows.resize(1);
  AccidentalFit found{.sigmas = settings.sigmas};
  std::vector<Samples> edges;
  const EdgeReader reader(results);
  for (const Edge edge : {Edge::flexible, Edge::stiff})
    if (reader.has(edge))
      edges.emplace_back(results, centred, SampleKind{found.edges.emplace_back(edge), pooling});
  if (edges.empty() || edges.front().plane().eccentricity.front() != 0) return found;
  const Samples& any = edges.front();
  found.frequency_ratio = any.plane().frequency_ratio;
  const Scatter& scatter = any.family().setup().options.scatter;
  found.totals_vary = !scatter.keep_totals && (scatter.stiffness + scatter.strength > 0 ||
                                               !causes::values_of(any.cases(), "stiffness_scatter").empty() ||
                                               !causes::values_of(any.cases(), "strength_scatter").empty());
  const auto resampling = plan_resampling(any, settings.bootstrap, settings.confidence);

  std::vector<std::vector<double>> resampled;
  for (std::size_t index = 0; index < any.cases().size(); ++index) {
    const Samples own = any.in_case(index);
    if (is_eccentric(own, 0) || !has_accidental_cause(own, 0)) continue;
    const Grid place = causes::place_of(any.cases(), index);
    const auto position = static_cast<std::size_t>(
        std::ranges::find(found.covers, place, &CauseCover::place) - found.covers.begin());
    if (position == found.covers.size()) {
      const std::vector<double> none(any.cells(), -HUGE_VAL);
      found.covers.push_back({causes::words_for({place}, results.header().model_options), place, none, none});
      resampled.emplace_back();
    }
    for (const Samples& edge : edges)
      causes::add_edge(found.covers[position], edge.in_case(index), settings.sigmas, resampling,
                       resampled[position]);
  }
  for (std::size_t c = 0; c < found.covers.size(); ++c) {
    CauseCover& cover = found.covers[c];
    for (std::size_t cell = 0; cell < cover.eccentricity.size(); ++cell)
      if (causes::is_worse(cover.eccentricity[cell], cover.eccentricity[cover.critical]))
        cover.critical = cell;
    if (const double largest = cover.eccentricity[cover.critical]; resampling && std::isfinite(largest))
      cover.interval = resampling->interval(resampled[c], largest);
  }
  return found;
}

}  // namespace eccentra
