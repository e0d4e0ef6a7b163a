#include "kernels/device/elastic_runner.hpp"

#include <algorithm>
#include <set>
#include <type_traits>

#include "support/array_cut.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

// Bounds that only a batch of one slice may pass [bytes]. They also keep every offset within 32 bits.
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

std::size_t ElasticRunner::slice_limit(const Slice& slice) const {
  if (slice.settings().method != Method::fft) return most_groups_;
  // A processor does best with few transforms, which stay in its caches.
  const std::size_t a_unit = queue_.info().is_gpu
                                 ? elastic_threads_filling_a_unit / ECC_LANES
                                 : std::max<std::size_t>(ECC_LANES / transforms_in(slice), 1);
  return std::max<std::size_t>(
      std::min({queue_.info().compute_units * a_unit, most_groups_,
                queue_.memory / 2 / transform_bytes(slice), most_transform_points / transform_points(slice)}),
      1);
}

std::size_t ElasticRunner::batch_size(Groups slices) const {
  const Slice& first = slices.front();
  const std::size_t row_bytes = first.shape.system_reals() * first.real_bytes();
  const std::size_t most =
      std::min({slices.size(), slice_limit(first),
                std::min(queue_.memory / 8, DeviceQueue::most_system_bytes) / row_bytes});
  std::size_t on_device = queue_.resident.limit();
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
    if (on_device + staged > queue_.memory || staged > most_staged_bytes + packed_ground_bytes(first)) break;
  }
  return std::max<std::size_t>(count, 1);
}

std::size_t ElasticRunner::groups_allocated(Groups slices) const {
  return slices.front().settings().method == Method::fft ? slice_limit(slices.front()) : slices.size();
}

void ElasticRunner::run_batch(Groups slices) {
  slices.front().task->effort.wide ? run_in<double>(slices) : run_in<float>(slices);
}

template <class Real>
std::span<const std::size_t> ElasticRunner::send_rows(Groups slices, std::vector<Real>& rows) {
  const ResidentRows::Placement& placement = queue_.resident.place(slices);
  queue_.reserve(DeviceBuffer::systems, queue_.resident.capacity());
  const std::size_t size = slices.front().shape.system_reals();
  const std::size_t at_once = std::max<std::size_t>(most_upload_bytes / (size * sizeof(Real)), 1);
  for (std::span<const std::size_t> missing = placement.missing; !missing.empty();) {
    const std::size_t count = std::min(at_once, missing.size());
    rows.resize(count * size);
    for (std::size_t r = 0; r < count; ++r)
      pack_systems(slices[missing[r]], std::span(rows).subspan(r * size, size));
    queue_->upload(DeviceBuffer::systems, std::as_bytes(std::span(rows)), placement.offsets[missing.front()]);
    missing = missing.subspan(count);
  }
  return placement.offsets;
}

template <class Real>
void ElasticRunner::run_in(Groups slices) {
  auto& [batch, rows, results] = std::get<Staging<Real>>(staging_);
  const KernelShape& shape = slices.front().shape;
  pack(slices, send_rows(slices, rows), batch);
  results.resize(slices.size() * shape.result_reals());
  queue_.reserve(DeviceBuffer::results, results.size() * sizeof(Real));
  queue_.reserve(DeviceBuffer::checkpoints, batch.checkpoint_rows * shape.checkpoint_reals() * sizeof(Real));
  queue_.send(DeviceBuffer::groups, std::as_bytes(std::span(batch.groups)));
  queue_.send(DeviceBuffer::ground, std::as_bytes(std::span(batch.ground)));

  const SolverSettings& settings = slices.front().settings();
  if (const UsageMeter::Busy busy(queue_.meter); !settings.substeps) {
    settings.method == Method::fft ? transform_pieces(slices) : launch_in_parts(DeviceKernel::sweep, slices);
    launch_in_parts(DeviceKernel::refine, slices);
    queue_->download(DeviceBuffer::results, std::as_writable_bytes(std::span(results)));
  } else if constexpr (std::is_same_v<Real, double>) {
    run_textbook(slices, results);
  } else {
    throw RunError("fixed substeps need double precision");
  }
  unpack<Real>(results, slices);
}

std::size_t ElasticRunner::fill(const Slice& slice) const {
  return divide_up(queue_.info().compute_units * elastic_threads_filling_a_unit, slice.shape.threads());
}

void ElasticRunner::launch_in_parts(DeviceKernel kernel, Groups slices) {
  const std::size_t chunks = (longest_steps(slices) + ECC_CHUNK - 1) / ECC_CHUNK;
  for (std::size_t first = 0, last = 0; first < chunks; first = last) {
    const std::size_t part = steps_per_launch(kernel, slices, first * ECC_CHUNK) / ECC_CHUNK;
    last = first + std::clamp<std::size_t>(part, 1, chunks - first);
    queue_->launch(kernel, slices.front().variant(), {slices.size()}, static_cast<std::uint32_t>(first),
                   static_cast<std::uint32_t>(last));
    if (kernel == DeviceKernel::sweep)
      count_launch(slices, first * ECC_CHUNK, last * ECC_CHUNK, fill(slices.front()));
  }
}

void ElasticRunner::transform_pieces(Groups slices) {
  const Slice& first = slices.front();
  const KernelVariant variant = first.variant();
  queue_.reserve(DeviceBuffer::transforms, slice_limit(first) * transform_bytes(first));
  const std::size_t steps = longest_steps(slices);
  for (std::uint32_t piece = 0; std::size_t{piece} * ECC_HOP < steps; ++piece) {
    queue_->launch(DeviceKernel::transfer, variant, {slices.size() * transforms_in(first)}, piece, piece + 1);
    queue_->inverse_transforms(variant.wide, ECC_PIECE / first.stride,
                               slice_limit(first) * transforms_in(first));
    queue_->launch(DeviceKernel::reduce, variant, {slices.size()}, piece, piece + 1);
    count_launch(slices, std::size_t{piece} * ECC_HOP, std::size_t{piece + 1} * ECC_HOP, fill(first));
  }
}

void ElasticRunner::run_textbook(Groups slices, std::span<double> results) {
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
      throw RunError("the free vibration is too long for a device; use " +
                     mention::setting("backend", "cpu"));
    queue_->launch(DeviceKernel::textbook, slices.front().variant(), {slices.size()},
                   static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(first + part));
    count_launch(slices, first, first + part, fill(slices.front()));
    queue_->download(DeviceBuffer::results, std::as_writable_bytes(results));
  }
}

}  // namespace eccentra
