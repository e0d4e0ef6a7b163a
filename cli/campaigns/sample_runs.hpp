#pragma once

#include <functional>
#include <memory>
#include <string>

#include "kernels/device/device.hpp"

namespace eccentra::cli {

/// How one kind of campaign went on a device, from the first record to the finished file.
struct SampleRun {
  std::string kind;
  double analyses = 0;
  double seconds = 0;
  double busy_share = 0;  ///< Of those seconds, with kernels under way.
  double full_share = 0;  ///< Of the system-steps, in launches that filled the device.
  std::string failure;    ///< Set if it could not be run.
};

/// Runs each kind of campaign as `run` would, into the temporary folder. The grid grows until a run is long
/// enough to time.
void time_sample_runs(const std::shared_ptr<Device>& device,
                      const std::function<void(const SampleRun&)>& report);

}  // namespace eccentra::cli
