#include <fmt/format.h>

#include "report/page/exhibit.hpp"
#include "report/page/plotting.hpp"
#include "report/tables/fit_tables.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_cases_named = 8;

/// Too many curves to tell apart are drawn grey.
Series case_series(const std::vector<StructureEnvelope>& structures, std::size_t index, std::vector<double> x,
                   std::vector<double> y) {
  const std::string& name = structures[index].name;
  if (structures.size() > most_cases_named)
    return {
        .label = name, .x = std::move(x), .y = std::move(y), .mark = Mark::faint_line, .in_legend = false};
  return {name, std::move(x), std::move(y), Mark::line, static_cast<int>(index)};
}

Exhibit structures_exhibit(const Study& study, const std::vector<StructureEnvelope>& structures) {
  const std::vector<double>& e = study.fit.basis.plane.eccentricity;
  Panel panel{.x = plotting::eccentricity_axis(), .y = plotting::effective_axis()};
  for (std::size_t s = 0; s < std::min(structures.size(), plotting::most_curves); ++s)
    panel.series.push_back(case_series(structures, s, e, structures[s].value));
  panel.series.push_back(plotting::eq20_series(e.back()));
  return {"cases",
          "The envelope of each case",
          fmt::format("The largest {} over R_f, and over the storeys if there are several.{}",
                      plotting::demand_words(study), plotting::omission_words(structures.size())),
          {.panels = {panel}, .panel_height = 4.6}};
}

Exhibit storeys_exhibit(const Study& study, const std::vector<StructureEnvelope>& structures) {
  const Basis& basis = study.fit.basis;
  const Axis& storeys = basis.cases.grid.axes.back();
  std::vector<Panel> panels;
  for (const std::size_t row : featured_rows(basis.plane)) {
    Panel& panel =
        panels.emplace_back(Panel{typeset(fmt::format("e_r = {:g}", basis.plane.eccentricity[row])),
                                  plotting::effective_axis(),
                                  {.label = storeys.quantity.name == storey_axis ? "Storey" : "Level"}});
    for (std::size_t s = 0; s < std::min(structures.size(), plotting::most_curves); ++s) {
      std::vector<double> profile(storeys.values.size());
      for (std::size_t storey = 0; storey < profile.size(); ++storey)
        profile[storey] = study.fit.case_envelopes[s * profile.size() + storey].value[row];
      panel.series.push_back(case_series(structures, s, profile, storeys.values));
    }
  }
  return {"storeys", "The envelope, storey by storey",
          fmt::format("The largest {} over R_f in each storey.{}", plotting::demand_words(study),
                      plotting::omission_words(structures.size())),
          plotting::panel_grid(std::move(panels), 2)};
}

}  // namespace

std::vector<Exhibit> case_exhibits(const Study& study) {
  const std::vector<StructureEnvelope> structures = structure_envelopes(study.fit);
  std::vector<Exhibit> exhibits;
  if (structures.size() > 1) exhibits.push_back(structures_exhibit(study, structures));
  if (study.fit.basis.cases.storeys() > 1) exhibits.push_back(storeys_exhibit(study, structures));
  return exhibits;
}

}  // namespace eccentra
