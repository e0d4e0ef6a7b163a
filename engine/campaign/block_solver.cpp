#include "engine/campaign/block_solver.hpp"

#include <algorithm>
#include <numbers>
#include <optional>

#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/peaks.hpp"

namespace eccentra {
namespace {

// Every ratio divides by the spectral displacement, and it costs little, so it is found more closely.
constexpr double spectrum_tolerance = 1e-5;

}  // namespace

struct BlockSolver::LoadedRecord {
  std::mutex mutex;
  std::shared_ptr<const Record> record;
  std::optional<Motion> motion;
};

BlockSolver::BlockSolver(const Campaign& campaign, Backend& backend)
    : campaign_(campaign), backend_(backend) {
  const std::vector<Quantity> outputs = campaign.model->outputs();
  for (const Quantity& variable : campaign.variables)
    kept_outputs_.push_back(
        static_cast<std::size_t>(std::find(outputs.begin(), outputs.end(), variable) - outputs.begin()));
}

std::shared_ptr<BlockSolver::LoadedRecord> BlockSolver::loaded(std::size_t record) {
  std::shared_ptr<LoadedRecord> entry;
  {
    const std::scoped_lock lock(mutex_);
    entry = in_use_[record].lock();
    if (!entry) {
      latest_ = entry = std::make_shared<LoadedRecord>();
      in_use_[record] = entry;
      std::erase_if(in_use_, [](const auto& item) { return item.second.expired(); });
    }
  }
  const std::scoped_lock lock(entry->mutex);
  if (!entry->motion) {
    entry->record = campaign_.records->load(record);
    entry->motion.emplace(entry->record->acceleration, entry->record->dt, campaign_.solver);
  }
  return entry;
}

BlockResult BlockSolver::solve_spectrum(const Block& block, const Record& record) const {
  const std::vector<double>& periods = campaign_.grid.periods();
  ModalBatch oscillators{.modes = 1, .outputs = 1, .weight = std::vector(block.count, 1.0)};
  for (std::size_t i = block.first; i < block.first + block.count; ++i) {
    oscillators.frequency.push_back(2 * std::numbers::pi / periods[i % periods.size()]);
    oscillators.damping.push_back(campaign_.grid.dampings()[i / periods.size()]);
  }
  SolverSettings settings = campaign_.solver;
  settings.precision = Precision::binary64;
  if (settings.interpolation == Interpolation::linear)  // otherwise it could outgrow the limit on resampling
    settings.tolerance = std::min(settings.tolerance, spectrum_tolerance);
  return {.values = cpu_peaks(oscillators, record.acceleration, record.dt, settings)};
}

std::vector<double> BlockSolver::kept_values(const std::vector<double>& peaks, std::size_t systems) const {
  const std::size_t outputs = peaks.size() / systems;
  std::vector<double> values(kept_outputs_.size() * systems);
  for (std::size_t v = 0; v < kept_outputs_.size(); ++v)
    for (std::size_t s = 0; s < systems; ++s) values[v * systems + s] = peaks[s * outputs + kept_outputs_[v]];
  return values;
}

std::vector<BlockResult> BlockSolver::solve(std::span<const Block> blocks) {
  std::vector<BlockResult> results(blocks.size());
  std::vector<std::shared_ptr<LoadedRecord>> records(blocks.size());
  std::vector<ModalBatch> batches(blocks.size());
  std::vector<Job> jobs;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    records[b] = loaded(blocks[b].record);
    if (blocks[b].spectrum) {
      results[b] = solve_spectrum(blocks[b], *records[b]->record);
    } else {
      batches[b] = campaign_.model->systems(campaign_.grid, blocks[b].first, blocks[b].count);
      jobs.push_back({&batches[b], &*records[b]->motion});
    }
  }
  compute_peaks(backend_, jobs);
  auto job = jobs.begin();
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    if (blocks[b].spectrum) continue;
    results[b] = {.values = kept_values(job->peaks, blocks[b].count), .promoted = job->promoted};
    ++job;
  }
  return results;
}

}  // namespace eccentra
