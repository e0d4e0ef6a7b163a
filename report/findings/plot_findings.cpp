#include "report/findings/plot_findings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/json.hpp"
#include "report/page/plotting.hpp"
#include "report/tables/fit_tables.hpp"
#include "support/mention.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {

std::string plot_label(const Quantity& quantity) {
  std::string name = quantity.name;
  std::ranges::replace(name, '_', ' ');
  return quantity.units == "1" || quantity.units.empty() ? name
                                                         : fmt::format("{} [{}]", name, quantity.units);
}

}  // namespace

PlotFindings plot_findings(const Results& results, const Selection& selection, const PlotRequest& request,
                           const Warn& warn) {
  validate_sigmas(request.sigmas);
  const ResultsHeader& header = results.header();
  std::vector<std::string> by = axes_kept_apart(request.by, header.grid, request.reading);
  std::erase(by, request.against);
  by.push_back(request.against);
  const VariableSamples samples(results, selection, request.variable, by, request.reading);
  Cases curves{samples.grid()};
  const Axis along = curves.grid.axes.back();
  curves.grid.axes.pop_back();
  if (curves.size() > plotting::most_curves)
    throw InputError(
        fmt::format("that makes {} curves, and {} can be drawn; select fewer values, or name the axes to "
                    "keep apart with {}",
                    curves.size(), plotting::most_curves, mention::option("by", "AXES")));
  if (request.sigmas > 0 && samples.size() < 2)
    throw InputError("a standard deviation needs two samples, and each point has one; leave out " +
                     mention::option("sigmas"));

  const Summary summary = summarise_cells(samples);
  const auto outcomes = samples.outcomes();
  Quantity shown = *std::ranges::find(header.variables, request.variable, &Quantity::name);
  if (request.reading.relative) shown = {shown.name + " / symmetric building's", "1"};
  const std::string title = fmt::format(
      "The {} over {}{}", request.sigmas > 0 ? statistic_text(Edge::flexible, request.sigmas) : "mean",
      readable_count(samples.size(), "sample"),
      request.reading.critical ? ", each at its critical angle" : "");
  Table table{fmt::format("{}: {}", title, plot_label(shown)),
              {"curve", along.quantity.name, "value", "samples"}};
  Json json{{"variable", request.variable},
            {"against", request.against},
            {"relative", request.reading.relative},
            {"critical_angle", request.reading.critical},
            {"sigmas", request.sigmas},
            {"x", along.values}};
  std::vector<Series> series;
  std::vector<double> reaches;
  std::size_t lost = 0;
  std::size_t bounds = 0;
  for (std::size_t c = 0, cell = 0; c < curves.size(); ++c) {
    const std::string name = curves.size() > 1 ? curves.text(c) : "all";
    Json own{{"name", name}};
    std::vector<double> place;
    curves.grid.point(c, place);
    for (std::size_t a = 0; a < place.size(); ++a) own[by[a]] = place[a];
    std::vector<double> values;
    for (const double x : along.values) {
      const std::size_t censored =
          samples.is_censored()
              ? samples.size() - outcomes[cell][static_cast<std::size_t>(Outcome::collapsed)]
              : 0;
      const double spread = censored > 0 ? NAN : summary.sigma[cell];
      values.push_back(summary.mean[cell] + (request.sigmas > 0 ? request.sigmas * spread : 0));
      table.rows.push_back({name, fmt::format("{:g}", x),
                            std::isnan(values.back()) ? "-" : fmt::format("{:.5g}", values.back()),
                            std::to_string(summary.samples[cell])});
      own["samples"].push_back(summary.samples[cell]);
      lost += samples.size() - summary.samples[cell++];
      bounds += censored;
    }
    own["y"] = values;
    json["curves"].push_back(std::move(own));
    reaches.push_back(plotting::reach_of(values));
    series.push_back(
        plotting::data_series(curves.size() > 1 ? name : "", along.values, std::move(values), 0));
  }
  json.update({{"lost", lost}, {"censored", bounds}});

  Panel panel{title, {.label = plot_label(along.quantity)}, {.label = plot_label(shown)}};
  for (const auto& [count, words] : {std::pair{lost, "{} of the {} samples have no value, and are left out"},
                                     {bounds, "{} of the {} samples are only lower bounds"}}) {
    if (count == 0) continue;
    warn(panel.title.further_lines.emplace_back(
        fmt::format(fmt::runtime(words), count, samples.size() * samples.cells())));
  }
  if (request.reading.relative)
    panel.series.push_back(
        plotting::faint_series("symmetric", {along.values.front(), along.values.back()}, {1, 1}));
  plotting::add_curves(panel, std::move(series), reaches);
  return {{json_text(json), plain_text(table)}, {{panel}}};
}

}  // namespace eccentra
