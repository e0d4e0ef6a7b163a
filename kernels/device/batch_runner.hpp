#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <tuple>
#include <vector>

#include "kernels/device/device.hpp"
#include "kernels/device/packing.hpp"
#include "kernels/device/resident_rows.hpp"
#include "kernels/device/slice.hpp"
#include "kernels/device/usage.hpp"
#include "kernels/device/working_stream.hpp"

namespace eccentra {

/// Runs batches on one stream of a device: uploads, launches and downloads. One thread at a time may use it.
class BatchRunner {
 public:
  /// @param memory        What it may use of the device's [bytes].
  /// @param launch_steps  The most system-steps in one launch, for each compute unit.
  BatchRunner(std::shared_ptr<Device> device, std::size_t memory, double launch_steps, UsageMeter& meter);

  /// Fills in the slices' tasks. If memory runs out, it goes on in smaller batches, and stays with those.
  /// @throws RunError if even one slice does not fit, or the device fails. It may then be called again.
  void run(std::span<const Slice> slices);

 private:
  /// The host's copies of a batch, kept so that their memory is used again.
  template <class Real>
  struct Staging {
    PackedBatch<Real> batch;
    std::vector<Real> rows;
    std::vector<Real> results;
  };

  const DeviceInfo& device_info() const { return stream_.device_info(); }

  /// How many of the first slices make one batch; at least one.
  std::size_t batch_size(std::span<const Slice> slices) const;

  template <class Real>
  void run_batch(std::span<const Slice> slices);
  template <class Real>
  std::span<const std::size_t> send_rows(std::span<const Slice> slices, std::vector<Real>& rows);
  void run_textbook(std::span<const Slice> slices, std::span<double> results);

  /// The most slices like this one in a batch. Every batch of transforms has room for so many, so that plans
  /// are few.
  std::size_t slice_limit(const Slice& slice) const;

  void transform_pieces(std::span<const Slice> slices);
  void launch_in_parts(DeviceKernel kernel, std::span<const Slice> slices);
  std::size_t steps_per_launch(DeviceKernel kernel, std::span<const Slice> slices, std::size_t from) const;
  void count_launch(std::span<const Slice> slices, std::size_t from, std::size_t to);
  void close_stream();

  WorkingStream stream_;
  std::size_t memory_;
  double launch_steps_;
  UsageMeter& meter_;
  std::size_t most_slices_ = SIZE_MAX;
  ResidentRows resident_;
  std::tuple<Staging<float>, Staging<double>> staging_;
};

}  // namespace eccentra
