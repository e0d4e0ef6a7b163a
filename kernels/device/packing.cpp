#include "kernels/device/packing.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/accuracy.hpp"
#include "kernels/device/source/layout.h"

namespace eccentra {
namespace {

constexpr PieceShape device_pieces{ECC_PIECE, ECC_HOP};
static_assert(ECC_TILE + ECC_LONGEST_STRIDE < Ground::padding && ECC_CHUNK % Ground::block == 0);

template <class Real, class Values>
std::uint32_t append_reals(std::vector<Real>& to, const Values& values) {
  const auto offset = static_cast<std::uint32_t>(to.size());
  to.insert(to.end(), values.begin(), values.end());
  return offset;
}

template <class Real>
const GroundSpectra<Real>& spectra_of(const Slice& slice) {
  return slice.task->motion->spectra<Real>(slice.task->effort.sampling, device_pieces);
}

template <class Real>
std::vector<Real> pack_constants(const Slice& slice) {
  const SolverSettings& settings = slice.settings();
  std::vector<Real> ground(ECC_CONSTANTS);
  ground[ECC_CONSTANT_SEARCH_SHARE] = static_cast<Real>(search_share * settings.tolerance);
  ground[ECC_CONSTANT_SEARCH_FLOOR] = static_cast<Real>(search_floor);
  ground[ECC_CONSTANT_HORIZON] = static_cast<Real>(horizon_angle);
  ground[ECC_CONSTANT_BETA] = static_cast<Real>(settings.beta);
  ground[ECC_CONSTANT_GAMMA] = static_cast<Real>(settings.gamma);
  if (settings.method == Method::fft) {
    const GroundSpectra<Real>& spectra = spectra_of<Real>(slice);
    for (const auto* table : {&spectra.shift_real, &spectra.shift_imaginary, &spectra.growth})
      append_reals(ground, *table);
  }
  return ground;
}

/// Appends a slice's ground, and sets its offsets in `fields`.
template <class Real>
void pack_ground(const Slice& slice, std::vector<Real>& to, std::span<std::uint32_t> fields) {
  const Ground& ground = *slice.ground;
  fields[ECC_GROUP_SAMPLES] = append_reals(to, std::span(ground.data<Real>(), ground.samples.size()));
  fields[ECC_GROUP_PITCH] = static_cast<std::uint32_t>(ground.components > 1 ? ground.pitch() : 0);
  fields[ECC_GROUP_CHUNK_PEAKS] = static_cast<std::uint32_t>(to.size());
  constexpr std::size_t blocks = ECC_CHUNK / Ground::block;
  for (std::size_t first = 0; first + blocks <= ground.block_peaks.size(); first += blocks)
    to.push_back(*std::max_element(&ground.block_peaks[first], &ground.block_peaks[first] + blocks));
  fields[ECC_GROUP_SPECTRA] = static_cast<std::uint32_t>(to.size());
  if (slice.settings().method != Method::fft) return;
  const GroundSpectra<Real>& spectra = spectra_of<Real>(slice);
  for (std::size_t first = 0; first < spectra.real.size(); first += ECC_PIECE) {
    append_reals(to, std::span(spectra.real).subspan(first, ECC_PIECE));
    append_reals(to, std::span(spectra.imaginary).subspan(first, ECC_PIECE));
  }
}

/// The output with the largest static response. The search measures small outputs against the largest in its
/// pass, so a pass of several takes this one along; alone, an output that cancels would be searched for ever.
std::size_t guide_output(const ModalBatch& systems, std::size_t system) {
  std::vector<double> sizes(systems.outputs);
  const double* weight = &systems.weight[system * systems.outputs * systems.modes];
  for (double& size : sizes) {
    for (const double frequency : std::span(systems.frequency).subspan(system * systems.modes, systems.modes))
      size += *weight++ / (frequency * frequency);
    size = std::abs(size);
  }
  return static_cast<std::size_t>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
}

/// Spare lanes repeat the last member; spare modes and outputs have no weight.
template <class Real>
void pack_systems(const Slice& slice, Real* row) {
  const ModalBatch& systems = *slice.task->systems;
  const std::size_t modes = slice.modes();
  const std::size_t outputs = slice.outputs();
  const bool guided = systems.outputs > ECC_OUTPUTS;
  for (std::size_t lane = 0; lane < ECC_LANES; ++lane) {
    const std::size_t system = slice.task->members[slice.first + std::min(lane, slice.count - 1)];
    const std::size_t guide = guided ? guide_output(systems, system) : 0;
    for (std::size_t m = 0; m < modes; ++m) {
      const auto set = [&](std::size_t field, double value) {
        row[(ECC_SYSTEM_FIELDS(m) + field) * ECC_LANES + lane] = static_cast<Real>(value);
      };
      const auto weight = [&](std::size_t k) {
        return systems.weight[(system * systems.outputs + k) * systems.modes + m];
      };
      const std::size_t source = system * systems.modes + std::min(m, systems.modes - 1);
      set(ECC_SYSTEM_FREQUENCY, systems.frequency[source] * slice.ground->step);
      set(ECC_SYSTEM_DAMPING, systems.damping[source]);
      if (m >= systems.modes) continue;
      set(ECC_SYSTEM_COMPONENT, static_cast<double>(systems.component_of(m)));
      for (std::size_t k = 0; k < outputs; ++k) set(ECC_SYSTEM_WEIGHT + k, weight(slice.first_output + k));
      if (guided) set(ECC_SYSTEM_WEIGHT + ECC_OUTPUTS - 1, weight(guide));
    }
  }
}

}  // namespace

template <class Real>
PackedBatch<Real> pack(std::span<const Slice> slices) {
  const std::size_t row_size = ECC_SYSTEM_FIELDS(slices.front().modes()) * ECC_LANES;
  PackedBatch<Real> batch{.systems = std::vector<Real>(slices.size() * row_size),
                          .ground = pack_constants<Real>(slices.front())};
  std::vector<std::uint32_t> fields(ECC_GROUP_FIELDS);
  for (std::size_t g = 0; g < slices.size(); ++g) {
    const Slice& slice = slices[g];
    if (g == 0 || slice.ground != slices[g - 1].ground) pack_ground(slice, batch.ground, fields);
    fields[ECC_GROUP_MODES] = static_cast<std::uint32_t>(slice.modes());
    fields[ECC_GROUP_STEPS] = static_cast<std::uint32_t>(slice.steps);
    fields[ECC_GROUP_RECORD_STEPS] = static_cast<std::uint32_t>(slice.ground->record_steps);
    fields[ECC_GROUP_STRIDE] = static_cast<std::uint32_t>(slice.stride);
    fields[ECC_GROUP_HALVINGS] = static_cast<std::uint32_t>(slice.halvings);
    fields[ECC_GROUP_CHECKPOINTS] = static_cast<std::uint32_t>(batch.checkpoint_rows);
    batch.groups.insert(batch.groups.end(), fields.begin(), fields.end());
    batch.checkpoint_rows += slice.checkpoint_rows();
    pack_systems(slice, &batch.systems[g * row_size]);
  }
  return batch;
}

template <class Real>
void unpack(std::span<const Real> results, std::span<const Slice> slices) {
  for (std::size_t g = 0; g < slices.size(); ++g) {
    const Slice& slice = slices[g];
    Task& task = *slice.task;
    const std::size_t outputs = task.systems->outputs;
    const std::size_t modes = task.systems->modes;
    for (std::size_t lane = 0; lane < slice.count; ++lane) {
      const auto field = [&](std::size_t index) -> double {
        return results[(g * ECC_RESULT_FIELDS(slice.modes()) + index) * ECC_LANES + lane];
      };
      const std::size_t member = slice.first + lane;
      for (std::size_t k = 0; k < slice.outputs(); ++k)
        task.peaks[member * outputs + slice.first_output + k] = field(ECC_RESULT_PEAK + k);
      for (std::size_t m = 0; m < modes && slice.first_output == 0; ++m)
        task.amplitudes[member * modes + m] = std::sqrt(field(ECC_RESULT_ENERGY + m));
    }
  }
}

template PackedBatch<float> pack(std::span<const Slice>);
template PackedBatch<double> pack(std::span<const Slice>);
template void unpack(std::span<const float>, std::span<const Slice>);
template void unpack(std::span<const double>, std::span<const Slice>);

std::size_t device_bytes(const Slice& slice, bool new_ground) {
  const bool fft = slice.settings().method == Method::fft;
  const std::size_t modes = slice.modes();
  std::size_t reals = ECC_LANES * (ECC_SYSTEM_FIELDS(modes) + ECC_RESULT_FIELDS(modes) +
                                   slice.checkpoint_rows() * ECC_CHECKPOINT_FIELDS(modes));
  if (new_ground)
    reals += (slice.ground->samples.size() + slice.ground->components * ECC_PIECE) * (fft ? 4 : 1);
  return reals * (slice.task->effort.wide ? sizeof(double) : sizeof(float));
}

}  // namespace eccentra
