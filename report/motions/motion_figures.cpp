#include "report/motions/motion_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "records/signal/measures.hpp"
#include "report/figures/figure.hpp"
#include "support/errors.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {
namespace motion_figures {

constexpr std::size_t most_panels = 36;
constexpr std::size_t distinct_styles = 8;
constexpr std::size_t trace_runs = 2000;

Panel spectrum_panel(const std::vector<ResponseSpectrum>& spectra, const char* title,
                     std::vector<double> ResponseSpectrum::*quantity) {
  Panel panel{.x = {.label = "Period (s)", .logarithmic = true}, .y = {.label = typeset(title), .from = 0}};
  for (std::size_t s = 0; s < spectra.size(); ++s) {
    const ResponseSpectrum& spectrum = spectra[s];
    const std::vector<double>& values = spectrum.*quantity;
    std::map<double, double> by_period;
    for (std::size_t p = 0; p < values.size(); ++p)
      if (spectrum.oscillators.periods[p] > 0) by_period[spectrum.oscillators.periods[p]] = values[p];
    if (by_period.empty()) continue;
    Series series{.mark = by_period.size() < 12 ? Mark::line_and_points : Mark::line,
                  .style = static_cast<int>(s % distinct_styles)};
    if (spectra.size() <= 2 * distinct_styles)
      series.label = fmt::format(
          "{}, {:g}%", spectrum.sa.empty() ? spectrum.component + " of " + spectrum.record : spectrum.record,
          100 * spectrum.oscillators.damping);
    for (const auto& [period, value] : by_period) series.add(period, value);
    panel.series.push_back(std::move(series));
  }
  if (panel.series.empty())
    throw InputError(mention::option("plot"), "there is nothing to draw; give a period above 0");
  return panel;
}

}  // namespace motion_figures
}  // namespace

Figure accelerogram_figure(const RecordSet& records) {
  using namespace motion_figures;
  const std::size_t count = records.index().size();
  if (count > most_panels)
    throw InputError(
        mention::option("plot"),
        fmt::format("{} channels are too many for one figure; name at most {}", count, most_panels));
  Figure figure{.columns = static_cast<int>((count + 11) / 12), .panel_width = 8, .panel_height = 2.4};
  for (std::size_t i = 0; i < count; ++i) {
    const auto record = records.load(i);
    const IntensityMeasures measures = measure(*record);
    const auto time = [&](std::size_t sample) { return static_cast<double>(sample) * record->dt; };
    figure.panels.push_back({.title = fmt::format("{}: peak {:.4g} m/s\u00B2 at {:g} s", record->name,
                                                  measures.pga, measures.pga_time),
                             .x = {.label = "Time (s)"},
                             .y = {.label = typeset("Acceleration (m/s^2)")},
                             .series = {outline_of(record->acceleration, trace_runs, time)}});
  }
  return figure;
}

Figure spectrum_figure(const std::vector<ResponseSpectrum>& spectra) {
  using motion_figures::spectrum_panel;
  return {.panels = {spectrum_panel(spectra, "Displacement Sd (m)", &ResponseSpectrum::sd),
                     spectrum_panel(spectra, "Pseudo-velocity PSv (m/s)", &ResponseSpectrum::psv),
                     spectrum_panel(spectra, "Pseudo-acceleration PSa (m/s^2)", &ResponseSpectrum::psa),
                     spectrum_panel(spectra, "Absolute acceleration Sa (m/s^2)", &ResponseSpectrum::sa)},
          .columns = 2,
          .panel_width = 5.5,
          .panel_height = 3.8};
}

}  // namespace eccentra
