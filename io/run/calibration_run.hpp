#pragma once

// Calibrating a campaign's own design. Each round of trials is a campaign of many designs, with a results
// file that is named after its content, so the same command takes up where an earlier one stopped.

#include <atomic>
#include <filesystem>

#include "engine/calibration/calibration.hpp"
#include "io/run/campaign_run.hpp"

namespace eccentra {

/// A campaign with free names in its formulas, as parse_campaign() takes one.
struct OpenCampaign {
  std::string text;
  std::filesystem::path path;
  std::vector<Record> arrays;
};

struct CalibrationRun {
  std::filesystem::path folder;  ///< For the rounds' results.
  bool keeps = false;            ///< Whether they stay once there is an answer.
  std::string backend = "auto";
  std::vector<std::string> devices;
  std::size_t threads = 1;
  Warn warn;
  Warn note;                               ///< Is told what each round tries.
  std::function<OnProgress()> next_round;  ///< Gives what is to follow its progress.
};

/// @throws InputError as parse_campaign() and calibrate_design() do.
/// @throws RunError if `stop` is set; the finished work is kept.
Calibration calibrate_campaign(OpenCampaign open, const Filter& filter, const DuctilitySettings& check,
                               const CalibrationSettings& settings, const CalibrationRun& run,
                               std::atomic<bool>& stop);

}  // namespace eccentra
