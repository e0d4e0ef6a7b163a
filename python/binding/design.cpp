#include "io/provisions/provision_table.hpp"
#include "python/binding/selected.hpp"
#include "report/figures/figure_json.hpp"
#include "report/findings/index_findings.hpp"
#include "report/findings/model_findings.hpp"
#include "report/indices/index_output.hpp"
#include "report/tables/findings_json.hpp"

namespace eccentra::python {
namespace {

using Values = std::vector<double>;

/// By the published rule, or by that fitted to `part`.
Answer design_of(const py::dict& options, const SelectedResults* part, const std::string& pooling,
                 double sigmas) {
  DesignCase storey;
  std::optional<std::pair<double, double>> ratios;
  const Keywords take{options};
  take("width", storey.width)("eccentricity", storey.eccentricity)("shear", storey.shear);
  take("frequency_ratio", ratios);
  take("lateral_stiffness", storey.lateral_stiffness)("torsional_stiffness", storey.torsional_stiffness);
  take("accidental", storey.accidental)("edge_distance", storey.edge_distance)("members", storey.members);
  if (ratios) storey.frequency_ratio = Interval{ratios->first, ratios->second};
  const py::gil_scoped_release released;
  const DesignRule rule = part == nullptr ? published_rule()
                                          : rule_from_results(*part->results, part->for_statistics(),
                                                              parse_pooling(pooling), sigmas, part->warn);
  const StoreyDesign design = design_storey(storey, rule);
  return answer_of({design_json(rule, design), design_text(storey, rule, design)});
}

Answer provisions_of(const std::optional<std::string>& name, const std::vector<std::string>& files) {
  std::vector<Provision> provisions = read_provisions({files.begin(), files.end()});
  if (name) provisions = {find_provision(provisions, *name)};
  return answer_of(
      {provisions_json(provisions), name ? plain_text(provision_table(provisions.front())) : ""});
}

/// As CSV.
std::string indices_of(Watch& watch, const Values& eccentricities, const Values& ratios,
                       const Values& dampings, std::optional<double> distance) {
  std::string text;
  export_indices(index_points(eccentricities, ratios, dampings, watch.warn()), index_distance(distance),
                 [&](std::string_view piece) {
                   check_interrupt();
                   text += piece;
                 });
  return text;
}

Answer compare_indices(const SelectedResults& part) {
  const std::vector<Prediction> predictions = predict_each_damping(*part.results, part.whole());
  const Grid& grid = part.results->header().grid;
  return answer_of({prediction_json(grid, predictions), prediction_text(grid, predictions)},
                   figure_json(prediction_figure(predictions)));
}

FigureTexts index_figure_texts(double damping) {
  validate(IndexPoint{.damping = damping});
  return figure_texts(index_figures(damping));
}

}  // namespace

void bind_design(py::module_& module) {
  module.def("design", design_of);
  module.def("provisions", provisions_of, WithoutGil());
  module.def("models", [](const std::optional<std::string>& kind) { return model_findings(kind).json; });
  module.def("indices", indices_of, WithoutGil());
  module.def("compare_indices", compare_indices, WithoutGil());
  module.def("index_figures", index_figure_texts, WithoutGil());
}

}  // namespace eccentra::python
