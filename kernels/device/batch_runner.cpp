#include "kernels/device/batch_runner.hpp"

#include <algorithm>
#include <set>
#include <type_traits>
#include <utility>

#include "kernels/device/launch_length.hpp"
#include "kernels/device/source/layout.h"

namespace eccentra {
namespace {

// Bounds that only a batch of one slice may pass [bytes]. They also keep every offset within 32 bits.
constexpr std::size_t most_row_bytes = std::size_t{1} << 28;     // of systems on the device
constexpr std::size_t most_staged_bytes = std::size_t{1} << 26;  // of grounds and results on the host
constexpr std::size_t most_upload_bytes = std::size_t{1} << 22;  // of systems on the host

constexpr std::size_t most_transform_points = (std::size_t{1} << 31) - 1;  // the libraries count them in ints

std::size_t transforms_in(const Slice& slice) { return slice.shape.width() * slice.shape.modes; }

std::size_t transform_points(const Slice& slice) { return transforms_in(slice) * (ECC_PIECE / slice.stride); }

std::size_t transform_bytes(const Slice& slice) { return transform_points(slice) * 2 * slice.real_bytes(); }

std::size_t longest_steps(std::span<const Slice> slices) {
  return std::max_element(slices.begin(), slices.end(),
                          [](const Slice& a, const Slice& b) { return a.steps < b.steps; })
      ->steps;
}

}  // namespace

BatchRunner::BatchRunner(std::shared_ptr<Device> device, std::size_t memory, double launch_steps,
                         UsageMeter& meter)
    : stream_(std::move(device)),
      memory_(memory),
      launch_steps_(launch_steps),
      meter_(meter),
      resident_(std::min(memory / 8, most_row_bytes)) {}

std::size_t BatchRunner::slice_limit(const Slice& slice) const {
  if (slice.settings().method != Method::fft) return most_slices_;
  // A processor does best with few transforms, which stay in its caches.
  const std::size_t a_unit = device_info().is_gpu
                                 ? elastic_threads_filling_a_unit / ECC_LANES
                                 : std::max<std::size_t>(ECC_LANES / transforms_in(slice), 1);
  return std::max<std::size_t>(
      std::min({device_info().compute_units * a_unit, most_slices_, memory_ / 2 / transform_bytes(slice),
                most_transform_points / transform_points(slice)}),
      1);
}

std::size_t BatchRunner::batch_size(std::span<const Slice> slices) const {
  const Slice& first = slices.front();
  const std::size_t row_bytes = first.shape.system_reals() * first.real_bytes();
  const std::size_t most =
      std::min({slices.size(), slice_limit(first), std::min(memory_ / 8, most_row_bytes) / row_bytes});
  std::size_t on_device = resident_.limit();
  if (first.settings().method == Method::fft) on_device += slice_limit(first) * transform_bytes(first);
  std::size_t staged = 0;
  std::set<const Ground*> grounds;
  std::size_t count = 0;
  for (; count < most && can_share_batch(first, slices[count]); ++count) {
    const Slice& slice = slices[count];
    if (grounds.insert(slice.ground).second) staged += packed_ground_bytes(slice);
    staged += slice.shape.result_reals() * slice.real_bytes() + ECC_GROUP_FIELDS * sizeof(std::uint32_t);
    on_device += slice.checkpoint_rows() * slice.shape.checkpoint_reals() * slice.real_bytes();
    // However long the first ground is, the slices under it may share it.
    if (on_device + staged > memory_ || staged > most_staged_bytes + packed_ground_bytes(first)) break;
  }
  return std::max<std::size_t>(count, 1);
}

void BatchRunner::run(std::span<const Slice> slices) {
  while (!slices.empty()) {
    const std::span<const Slice> batch = slices.first(batch_size(slices));
    try {
      batch.front().task->effort.wide ? run_batch<double>(batch) : run_batch<float>(batch);
      slices = slices.subspan(batch.size());
    } catch (const DeviceMemoryError& error) {
      const std::size_t held =
          batch.front().settings().method == Method::fft ? slice_limit(batch.front()) : batch.size();
      const bool smallest = held == 1 && most_slices_ == 1 && resident_.limit() == 0;
      const std::size_t room_for_rows = held == 1 ? 0 : std::min(resident_.limit(), resident_.capacity()) / 2;
      close_stream();
      if (smallest) throw no_room_on(device_info(), error);
      most_slices_ = std::max<std::size_t>(held / 2, 1);
      resident_.reset(room_for_rows);
    } catch (...) {
      close_stream();
      throw;
    }
  }
}

void BatchRunner::close_stream() {
  stream_.close();
  resident_.reset(resident_.limit());
}

template <class Real>
std::span<const std::size_t> BatchRunner::send_rows(std::span<const Slice> slices, std::vector<Real>& rows) {
  const ResidentRows::Placement& placement = resident_.place(slices);
  stream_.reserve(DeviceBuffer::systems, resident_.capacity());
  const std::size_t size = slices.front().shape.system_reals();
  const std::size_t at_once = std::max<std::size_t>(most_upload_bytes / (size * sizeof(Real)), 1);
  for (std::span<const std::size_t> missing = placement.missing; !missing.empty();) {
    const std::size_t count = std::min(at_once, missing.size());
    rows.resize(count * size);
    for (std::size_t r = 0; r < count; ++r)
      pack_systems(slices[missing[r]], std::span(rows).subspan(r * size, size));
    stream_->upload(DeviceBuffer::systems, std::as_bytes(std::span(rows)),
                    placement.offsets[missing.front()]);
    missing = missing.subspan(count);
  }
  return placement.offsets;
}

template <class Real>
void BatchRunner::run_batch(std::span<const Slice> slices) {
  auto& [batch, rows, results] = std::get<Staging<Real>>(staging_);
  const KernelShape& shape = slices.front().shape;
  pack(slices, send_rows(slices, rows), batch);
  results.resize(slices.size() * shape.result_reals());
  stream_.reserve(DeviceBuffer::results, results.size() * sizeof(Real));
  stream_.reserve(DeviceBuffer::checkpoints, batch.checkpoint_rows * shape.checkpoint_reals() * sizeof(Real));
  stream_.send(DeviceBuffer::groups, std::as_bytes(std::span(batch.groups)));
  stream_.send(DeviceBuffer::ground, std::as_bytes(std::span(batch.ground)));

  const SolverSettings& settings = slices.front().settings();
  if (const UsageMeter::Busy busy(meter_); !settings.substeps) {
    settings.method == Method::fft ? transform_pieces(slices) : launch_in_parts(DeviceKernel::sweep, slices);
    launch_in_parts(DeviceKernel::refine, slices);
    stream_->download(DeviceBuffer::results, std::as_writable_bytes(std::span(results)));
  } else if constexpr (std::is_same_v<Real, double>) {
    run_textbook(slices, results);
  } else {
    throw RunError("fixed substeps need double precision");
  }
  unpack<Real>(results, slices);
}

std::size_t BatchRunner::steps_per_launch(DeviceKernel kernel, std::span<const Slice> slices,
                                          std::size_t from) const {
  LaunchLength length;
  for (const Slice& slice : slices)
    if (slice.steps > from) length.add_group(slice.step_cost(kernel));
  return length.steps(device_info(), launch_steps_);
}

void BatchRunner::count_launch(std::span<const Slice> slices, std::size_t from, std::size_t to) {
  std::size_t system_steps = 0;
  std::size_t systems = 0;
  for (const Slice& slice : slices) {
    if (slice.steps <= from) continue;
    system_steps += slice.count * (std::min(to, slice.steps) - from);
    systems += slice.count;
  }
  meter_.count_launch(static_cast<double>(system_steps),
                      systems * slices.front().shape.threads() >=
                          device_info().compute_units * elastic_threads_filling_a_unit);
}

void BatchRunner::launch_in_parts(DeviceKernel kernel, std::span<const Slice> slices) {
  const std::size_t chunks = (longest_steps(slices) + ECC_CHUNK - 1) / ECC_CHUNK;
  for (std::size_t first = 0, last = 0; first < chunks; first = last) {
    const std::size_t part = steps_per_launch(kernel, slices, first * ECC_CHUNK) / ECC_CHUNK;
    last = first + std::clamp<std::size_t>(part, 1, chunks - first);
    stream_->launch(kernel, slices.front().variant(), slices.size(), static_cast<std::uint32_t>(first),
                    static_cast<std::uint32_t>(last));
    if (kernel == DeviceKernel::sweep) count_launch(slices, first * ECC_CHUNK, last * ECC_CHUNK);
  }
}

void BatchRunner::transform_pieces(std::span<const Slice> slices) {
  const Slice& first = slices.front();
  const KernelVariant variant = first.variant();
  stream_.reserve(DeviceBuffer::transforms, slice_limit(first) * transform_bytes(first));
  const std::size_t steps = longest_steps(slices);
  for (std::uint32_t piece = 0; std::size_t{piece} * ECC_HOP < steps; ++piece) {
    stream_->launch(DeviceKernel::transfer, variant, slices.size() * transforms_in(first), piece, piece + 1);
    stream_->inverse_transforms(variant.wide, ECC_PIECE / first.stride,
                                slice_limit(first) * transforms_in(first));
    stream_->launch(DeviceKernel::reduce, variant, slices.size(), piece, piece + 1);
    count_launch(slices, std::size_t{piece} * ECC_HOP, std::size_t{piece + 1} * ECC_HOP);
  }
}

void BatchRunner::run_textbook(std::span<const Slice> slices, std::span<double> results) {
  const KernelShape& shape = slices.front().shape;
  const auto unfinished = [&] {
    for (std::size_t g = 0; g < slices.size(); ++g) {
      const auto flags =
          results.subspan(g * shape.result_reals() + shape.outputs * shape.width(), shape.width());
      if (std::find(flags.begin(), flags.end(), 1.0) != flags.end()) return true;
    }
    return false;
  };
  const std::size_t spans = steps_per_launch(DeviceKernel::textbook, slices, 0) / ECC_SPAN;
  const std::size_t part = std::max<std::size_t>(spans, 1) * ECC_SPAN;
  for (std::size_t first = 0; first == 0 || unfinished(); first += part) {
    if (first + part > UINT32_MAX)
      throw RunError("the free vibration is too long for a device; use --backend cpu");
    stream_->launch(DeviceKernel::textbook, slices.front().variant(), slices.size(),
                    static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(first + part));
    count_launch(slices, first, first + part);
    stream_->download(DeviceBuffer::results, std::as_writable_bytes(results));
  }
}

}  // namespace eccentra
