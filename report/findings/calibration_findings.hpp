#pragma once

// What `calibrate` answers, on the command line and in Python.

#include "engine/design/check.hpp"
#include "io/run/calibration_run.hpp"
#include "report/figures/figure.hpp"
#include "report/findings/findings.hpp"

namespace eccentra {

struct CalibrationRequest {
  std::optional<std::string> formula;  ///< For results.
  FreeNames free;
  bool across_interval = false;
  std::size_t folds = CalibrationSettings{}.folds;
  std::vector<std::string> beside;  ///< Provisions' names: today's codes if it is empty, or "none".
  std::vector<std::filesystem::path> provision_files;
  SampleKind kind;
  CheckSettings settings;
  std::optional<double> allowance;  ///< For a campaign.
  std::string name = "calibrated";  ///< Of the provision that is written.
};

struct CalibrationFindings {
  Findings findings;
  Figure figure;
  std::string provision_file;  ///< Its text.
};

/// @throws InputError if the request does not suit results, and as calibrate_formula() does.
CalibrationFindings calibration_findings(const Results& results, const Filter& filter,
                                         const CalibrationRequest& request);

/// The same for a campaign, as calibrate_campaign() runs it.
CalibrationFindings calibration_findings(OpenCampaign campaign, const Filter& filter,
                                         const CalibrationRequest& request, const CalibrationRun& run,
                                         std::atomic<bool>& stop);

}  // namespace eccentra
