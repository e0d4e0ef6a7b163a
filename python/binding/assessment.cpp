#include "python/binding/buildings.hpp"
#include "python/binding/selected.hpp"
#include "report/findings/demand_findings.hpp"
#include "report/findings/regularity_findings.hpp"
#include "report/findings/report_findings.hpp"
#include "report/findings/risk_findings.hpp"

namespace eccentra::python {
namespace {

Answer regularity_of(const OpenBuilding& open, Watch& watch, const std::vector<std::string>& provisions,
                     bool strength_as_stiffness) {
  const RegularityFindings found = check_regularity(open, {provisions, strength_as_stiffness}, watch.warn());
  return answer_of(regularity_findings(open, found, Wanted::both));
}

std::string demands_of(const OpenBuilding& open, Watch& watch, const std::optional<std::string>& table,
                       const py::list& arrays, const py::dict& options, std::optional<double> period) {
  const ShakingRequest request = shaking_given(watch, options);
  const auto records = records_given(watch.warn(), table, arrays);
  const py::gil_scoped_release released;
  return demands_csv(open, request, period, records, watch.warn());
}

/// Its hazard is a file, or else levels and rates.
RiskRequest risk_given(const py::dict& options, const Warn& warn) {
  RiskRequest request;
  std::optional<std::string> file;
  HazardCurve listed{"hazard"};
  Keywords{options}("file", file)("levels", listed.levels)("rates", listed.rates)("curve", request.curve)(
      "period", request.period)("modelling_uncertainty", request.modelling_uncertainty)(
      "years", request.years)("median", request.median)("dispersion", request.dispersion)(
      "drift", request.drift)("yield_strength", request.yield_strength);
  const py::gil_scoped_release released;
  request.hazard = file ? read_hazard_file(*file, warn) : HazardCurves{"hazard", {listed}};
  return request;
}

Answer given_risk(Watch& watch, const py::dict& options) {
  return answer_of(given_risk_findings(risk_given(options, watch.warn()), watch.warn()));
}

Answer building_risk(const OpenBuilding& open, Watch& watch, const std::optional<std::string>& table,
                     const py::list& arrays, const py::dict& options, const FitSettings& fit) {
  const RiskRequest request = risk_given(options, watch.warn());
  CollapseRequest search{.shaking = shaking_given(watch, options), .fit = fit};
  Keywords{options}("highest", search.highest)("equal_events", search.equal_events);
  const auto records = records_given(watch.warn(), table, arrays);
  const py::gil_scoped_release released;
  return answer_of(building_risk_findings(open, request, search, records, watch.warn()));
}

Answer building_report(const std::vector<OpenBuilding>& buildings, Watch& watch,
                       const std::optional<std::string>& table, const py::list& arrays,
                       const py::dict& options, const std::optional<py::dict>& hazard,
                       const std::string& file) {
  BuildingReportRequest request{shaking_given(watch, options)};
  Keywords{options}("provision", request.regularity.provisions)(
      "strength_as_stiffness", request.regularity.strength_as_stiffness)("period", request.period)(
      "collapse", request.collapse);
  const Warn keep = keeping(request.warnings, watch.warn());
  if (hazard) request.risk = risk_given(*hazard, keep);
  const auto records = records_given(keep, table, arrays);
  const py::gil_scoped_release released;
  return answer_of(write_building_report(buildings, request, records, file, watch.warn()));
}

Answer selected_risk(const SelectedResults& part, const py::dict& options, const FitSettings& fit) {
  const RiskRequest request = risk_given(options, part.warn);
  const py::gil_scoped_release released;
  return answer_of(
      campaign_risk_findings(*part.results, part.whole(), request, fit, part.records(), part.warn));
}

}  // namespace

void bind_assessment(py::module_& module) {
  module.def("regularity", regularity_of, WithoutGil());
  module.def("demands", demands_of);
  module.def("given_risk", given_risk);
  module.def("building_risk", building_risk);
  module.def("building_report", building_report);
  module.def("campaign_risk", selected_risk);
}

}  // namespace eccentra::python
