#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>

namespace eccentra {

/// How many threads with work each compute unit needs for a launch to fill the device. Neither is less than
/// the registers of those kernels let a unit hold.
inline constexpr std::size_t elastic_threads_filling_a_unit = 1024;
inline constexpr std::size_t yielding_threads_filling_a_unit = 512;

struct DeviceUsage {
  double busy_seconds = 0;  ///< While any stream had kernels under way.
  double system_steps = 0;
  double steps_in_full_launches = 0;
};

/// Adds up the use of some devices. Safe to share among threads.
class UsageMeter {
 public:
  /// Lives from a batch's first launch until its results are back.
  class Busy {
   public:
    explicit Busy(UsageMeter& meter);
    Busy(const Busy&) = delete;
    Busy& operator=(const Busy&) = delete;
    ~Busy();

   private:
    UsageMeter& meter_;
  };

  /// Counts a launch of a kernel that steps through the ground.
  /// @param full  Whether enough of its threads had work to fill the device.
  void count_launch(double system_steps, bool full);

  DeviceUsage read() const;

 private:
  mutable std::mutex mutex_;
  DeviceUsage usage_;
  std::size_t busy_streams_ = 0;
  std::chrono::steady_clock::time_point busy_since_;
};

}  // namespace eccentra
