#include "report/findings/calibration_findings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/calibration/formula_calibration.hpp"
#include "io/provisions/provision_table.hpp"
#include "report/calibration/calibration_output.hpp"
#include "support/mention.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

CalibrationSettings calibration_settings(const CalibrationRequest& request) {
  CalibrationSettings settings{request.free, request.across_interval, request.folds};
  const std::vector<Design> known = read_designs(request.provision_files);
  if (request.name.empty() || std::ranges::count(known, request.name, &Design::name) > 0)
    throw InputError(mention::option("name"), "the rule needs a name that no provision has; choose another");
  std::vector<std::string> names = request.beside;
  if (names.empty()) names = {"asce-7-22", "eurocode-8", "canada-2020", "new-zealand-2004", "india-2016"};
  std::erase(names, "none");
  for (const std::string& name : names)
    settings.beside.push_back(known[find_name("provision", name, names_of(known))]);
  return settings;
}

CalibrationFindings findings_of(const Calibration& found, const CalibrationRequest& request) {
  return {{calibration_json(found), calibration_text(found)},
          calibration_figure(found),
          provision_file_text(calibrated_provision(found, request.name))};
}

}  // namespace

CalibrationFindings calibration_findings(const Results& results, const Filter& filter,
                                         const CalibrationRequest& request) {
  if (!request.formula || request.allowance || describe(results.header()).collapse)
    throw InputError(
        fmt::format("results calibrate a formula on displacements, and so need {} and take no {}. To "
                    "calibrate a design on ductility or "
                    "collapse, give the campaign file, with the free names in its [model]",
                    mention::option("formula", "TEXT"), mention::option("allow")));
  return findings_of(calibrate_formula(results, select_for_statistics(results.header(), filter), request.kind,
                                       *request.formula, request.settings, calibration_settings(request)),
                     request);
}

CalibrationFindings calibration_findings(OpenCampaign campaign, const Filter& filter,
                                         const CalibrationRequest& request, const CalibrationRun& run,
                                         std::atomic<bool>& stop) {
  const CheckSettings& check = request.settings;
  if (request.formula || check.accidental || request.kind.edge != Edge::flexible)
    throw InputError(
        fmt::format("{}, {} and {} go with a results file. A campaign has its formulas under [model]",
                    mention::option("formula"), mention::option("edge"), mention::option("accidental")));
  return findings_of(calibrate_campaign(std::move(campaign), filter,
                                        {request.kind.pooling, check.sigmas, false, check.bootstrap,
                                         check.confidence, request.allowance.value_or(0)},
                                        calibration_settings(request), run, stop),
                     request);
}

}  // namespace eccentra
