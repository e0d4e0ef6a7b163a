#include "kernels/device/batch_runner.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "kernels/device/launch_length.hpp"
#include "kernels/device/packing.hpp"
#include "kernels/device/source/layout.h"

namespace eccentra {
namespace {

constexpr std::size_t most_batch_bytes = std::size_t{1} << 32;  // keeps every offset within 32 bits

std::size_t transforms_in(const Slice& slice) { return ECC_LANES * slice.modes(); }

std::size_t most_transform_bytes(const Slice& slice) {
  return transforms_in(slice) * ECC_PIECE * 2 * sizeof(double);
}

std::size_t longest_steps(std::span<const Slice> slices) {
  return std::max_element(slices.begin(), slices.end(),
                          [](const Slice& a, const Slice& b) { return a.steps < b.steps; })
      ->steps;
}

}  // namespace

BatchRunner::BatchRunner(std::shared_ptr<Device> device, std::size_t memory, double launch_steps,
                         UsageMeter& meter)
    : device_(std::move(device)),
      stream_(device_->open_stream()),
      memory_(std::min(memory, most_batch_bytes)),
      launch_steps_(launch_steps),
      meter_(meter) {}

std::size_t BatchRunner::slice_limit(const Slice& slice) const {
  if (slice.settings().method != Method::fft) return most_slices_;
  const std::size_t filling = device_info().compute_units * (device_info().is_gpu ? 4 : 1);
  return std::clamp<std::size_t>(memory_ / 2 / most_transform_bytes(slice), 1,
                                 std::min(filling, most_slices_));
}

std::size_t BatchRunner::batch_size(std::span<const Slice> slices, std::size_t most) const {
  const Slice& first = slices.front();
  most = std::min({most, slices.size(), slice_limit(first)});
  std::size_t bytes = device_bytes(first, true);
  if (first.settings().method == Method::fft) bytes += slice_limit(first) * most_transform_bytes(first);
  std::size_t count = 1;
  for (; count < most && can_share_batch(slices.front(), slices[count]); ++count) {
    bytes += device_bytes(slices[count], slices[count].ground != slices[count - 1].ground);
    if (bytes > memory_) break;
  }
  return count;
}

void BatchRunner::run(std::span<const Slice> slices) {
  while (!slices.empty()) {
    const std::span<const Slice> batch = slices.first(batch_size(slices, slices.size()));
    try {
      batch.front().task->effort.wide ? run_batch<double>(batch) : run_batch<float>(batch);
      slices = slices.subspan(batch.size());
    } catch (const DeviceMemoryError& error) {
      const std::size_t held =
          batch.front().settings().method == Method::fft ? slice_limit(batch.front()) : batch.size();
      if (held == 1 && most_slices_ == 1) throw no_room_on(device_info(), error);
      shrink(held);
    }
  }
}

void BatchRunner::shrink(std::size_t failed_slices) {
  most_slices_ = std::max<std::size_t>(failed_slices / 2, 1);
  stream_.reset();  // which frees its buffers and plans before the new one makes any
  stream_ = device_->open_stream();
  sizes_ = {};
}

void BatchRunner::reserve(DeviceBuffer buffer, std::size_t bytes) {
  std::size_t& size = sizes_.at(static_cast<std::size_t>(buffer));
  if (bytes <= size) return;
  size = 0;
  stream_->allocate(buffer, bytes);
  size = bytes;
}

void BatchRunner::send(DeviceBuffer buffer, std::span<const std::byte> bytes) {
  reserve(buffer, bytes.size());
  stream_->upload(buffer, bytes, 0);
}

template <class Real>
void BatchRunner::run_batch(std::span<const Slice> slices) {
  const PackedBatch<Real> batch = pack<Real>(slices);
  const std::size_t modes = slices.front().modes();
  std::vector<Real> results(slices.size() * ECC_RESULT_FIELDS(modes) * ECC_LANES);
  reserve(DeviceBuffer::results, results.size() * sizeof(Real));
  reserve(DeviceBuffer::checkpoints,
          batch.checkpoint_rows * ECC_CHECKPOINT_FIELDS(modes) * ECC_LANES * sizeof(Real));
  send(DeviceBuffer::groups, std::as_bytes(std::span(batch.groups)));
  send(DeviceBuffer::systems, std::as_bytes(std::span(batch.systems)));
  send(DeviceBuffer::ground, std::as_bytes(std::span(batch.ground)));

  const UsageMeter::Busy busy(meter_);
  const SolverSettings& settings = slices.front().settings();
  if (settings.substeps) {
    run_textbook<Real>(slices, results);
  } else {
    settings.method == Method::fft ? transform_pieces(slices, sizeof(Real))
                                   : launch_in_parts(DeviceKernel::sweep, slices);
    launch_in_parts(DeviceKernel::refine, slices);
    stream_->download(DeviceBuffer::results, std::as_writable_bytes(std::span(results)));
  }
  unpack<Real>(results, slices);
}

std::size_t BatchRunner::steps_per_launch(std::span<const Slice> slices) const {
  LaunchLength length;
  for (const Slice& slice : slices) length.add_group(slice.effort_per_step);
  return length.steps(device_info(), launch_steps_);
}

void BatchRunner::launch_in_parts(DeviceKernel kernel, std::span<const Slice> slices) {
  const std::size_t chunks = (longest_steps(slices) + ECC_CHUNK - 1) / ECC_CHUNK;
  const std::size_t part = std::max<std::size_t>(steps_per_launch(slices) / ECC_CHUNK, 1);
  for (std::size_t first = 0; first < chunks; first += part)
    stream_->launch(kernel, slices.front().variant(), slices.size(), static_cast<std::uint32_t>(first),
                    static_cast<std::uint32_t>(std::min(first + part, chunks)));
}

void BatchRunner::transform_pieces(std::span<const Slice> slices, std::size_t real_bytes) {
  const KernelVariant variant = slices.front().variant();
  const std::size_t count = slice_limit(slices.front()) * transforms_in(slices.front());
  reserve(DeviceBuffer::transforms, count * ECC_PIECE * 2 * real_bytes);
  const std::size_t steps = longest_steps(slices);
  for (std::uint32_t piece = 0; std::size_t{piece} * ECC_HOP < steps; ++piece) {
    stream_->launch(DeviceKernel::transfer, variant, slices.size() * transforms_in(slices.front()), piece,
                    piece + 1);
    stream_->inverse_transforms(variant.wide, ECC_PIECE / slices.front().stride, count);
    stream_->launch(DeviceKernel::reduce, variant, slices.size(), piece, piece + 1);
  }
}

template <class Real>
void BatchRunner::run_textbook(std::span<const Slice> slices, std::span<Real> results) {
  const auto unfinished = [&] {
    for (std::size_t g = 0; g < slices.size(); ++g) {
      const auto flags = results.subspan(
          (g * ECC_RESULT_FIELDS(slices.front().modes()) + ECC_RESULT_ENERGY) * ECC_LANES, ECC_LANES);
      if (std::find(flags.begin(), flags.end(), Real{1}) != flags.end()) return true;
    }
    return false;
  };
  const std::size_t part = steps_per_launch(slices);
  for (std::size_t first = 0; first == 0 || unfinished(); first += part) {
    if (first + part > UINT32_MAX)
      throw RunError("the free vibration is too long for a device; use --backend cpu");
    stream_->launch(DeviceKernel::textbook, slices.front().variant(), slices.size(),
                    static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(first + part));
    stream_->download(DeviceBuffer::results, std::as_writable_bytes(results));
  }
}

}  // namespace eccentra
