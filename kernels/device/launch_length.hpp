#pragma once

#include <algorithm>
#include <cstddef>

#include "kernels/device/device.hpp"
#include "kernels/device/source/layout.h"

namespace eccentra {

/// How many steps one launch may take, given what a step costs in each of its work groups.
class LaunchLength {
 public:
  /// @param cost  In plain steps of an elastic system.
  void add_group(double cost) {
    slowest_ = std::max(slowest_, cost);
    total_ += cost;
  }

  /// @param allowed  The most system-steps in one launch, for each compute unit.
  std::size_t steps(const DeviceInfo& device, double allowed) const {
    // A launch takes as long as its slowest group, or as all of them shared among the units if that is
    // longer.
    const double load =
        std::max(slowest_ * groups_filling_a_unit, total_ / static_cast<double>(device.compute_units));
    return static_cast<std::size_t>(std::max(allowed / (load * ECC_LANES), 1.0));
  }

 private:
  static constexpr double groups_filling_a_unit = 8;

  double slowest_ = 0;
  double total_ = 0;
};

}  // namespace eccentra
