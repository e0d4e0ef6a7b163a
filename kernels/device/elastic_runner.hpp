#pragma once

#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "kernels/device/packing.hpp"
#include "kernels/device/runner.hpp"

namespace eccentra {

/// Fills in the tasks of slices: uploads, launches and downloads.
class ElasticRunner final : public Runner<Slice> {
 public:
  using Runner::Runner;

 private:
  /// The host's copies of a batch, kept so that their memory is used again.
  template <class Real>
  struct Staging {
    PackedBatch<Real> batch;
    std::vector<Real> rows;
    std::vector<Real> results;
  };

  std::size_t batch_size(Groups slices) const override;
  std::size_t groups_allocated(Groups slices) const override;
  void run_batch(Groups slices) override;

  template <class Real>
  void run_in(Groups slices);
  template <class Real>
  std::span<const std::size_t> send_rows(Groups slices, std::vector<Real>& rows);
  void run_textbook(Groups slices, std::span<double> results);

  /// The most slices like this one in a batch. Every batch of transforms has room for so many, so that plans
  /// are few.
  std::size_t slice_limit(const Slice& slice) const;

  void transform_pieces(Groups slices);
  void launch_in_parts(DeviceKernel kernel, Groups slices);
  std::size_t fill(const Slice& slice) const;

  std::tuple<Staging<float>, Staging<double>> staging_;
};

}  // namespace eccentra
