#pragma once

#include <functional>
#include <memory>
#include <string>

#include "kernels/device/device.hpp"

namespace eccentra {

/// One comparison of a device with the CPU in double precision at a far finer tolerance.
struct ParityResult {
  std::string problem;
  std::string solver;
  double error = 0;  ///< The largest, in the contract's measure.
  double allowed = 0;
  std::string failure;  ///< Set if the device could not run it.

  bool passed() const { return failure.empty() && error <= allowed; }
};

/// Runs every method, precision and interpolation that the device has on seeded problems: sizes that fill no
/// work group, a record longer than the staging buffer and than one transform, extreme periods and
/// dampings, two components, and every shape of kernel. Yielding floors follow, against the CPU at the same
/// step.
void check_parity(const std::shared_ptr<Device>& device,
                  const std::function<void(const ParityResult&)>& report);

struct DeviceTiming {
  std::string solver;
  double steps_per_second = 0;  ///< System-steps, with packing, transfers and error estimates counted.
};

/// Times each method in each precision, on systems like those of a usual campaign.
void time_device(const std::shared_ptr<Device>& device,
                 const std::function<void(const DeviceTiming&)>& report);

}  // namespace eccentra
