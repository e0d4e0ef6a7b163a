#include <fmt/format.h>

#include <algorithm>

#include "report/page/exhibit.hpp"
#include "report/page/plotting.hpp"
#include "report/tables/fit_tables.hpp"

namespace eccentra {
namespace {

std::vector<double> structure_reaches(const std::vector<StructureEnvelope>& structures) {
  std::vector<double> reaches(structures.size());
  std::ranges::transform(structures, reaches.begin(),
                         [](const auto& one) { return plotting::reach_of(one.value); });
  return reaches;
}

Exhibit structures_exhibit(const Study& study, const std::vector<StructureEnvelope>& structures) {
  const std::vector<double>& e = study.fit.basis.plane.eccentricity;
  Panel panel{.x = plotting::eccentricity_axis(), .y = plotting::effective_axis()};
  std::vector<Series> curves;
  curves.reserve(structures.size());
  for (const StructureEnvelope& structure : structures)
    curves.push_back({structure.name, e, structure.value});
  plotting::add_curves(panel, std::move(curves), structure_reaches(structures));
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
                                  plotting::effective_axis(), plotting::place_axis(storeys)});
    std::vector<Series> curves;
    for (std::size_t s = 0; s < structures.size(); ++s) {
      std::vector<double> profile(storeys.values.size());
      for (std::size_t storey = 0; storey < profile.size(); ++storey)
        profile[storey] = study.fit.case_envelopes[s * profile.size() + storey].value[row];
      curves.push_back({structures[s].name, profile, storeys.values});
    }
    plotting::add_curves(panel, std::move(curves), structure_reaches(structures));
  }
  return {"storeys", "The envelope, storey by storey",
          fmt::format("The largest {} over R_f in each storey.{}", plotting::demand_words(study),
                      plotting::omission_words(structures.size())),
          plotting::panel_grid(std::move(panels))};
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
