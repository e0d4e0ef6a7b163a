#include "engine/campaign/block_solver.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "engine/mechanics/make_motion.hpp"
#include "engine/motions/spectral_displacement.hpp"
#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "kernels/peaks.hpp"

namespace eccentra {
namespace {

using BatchShape = std::pair<std::size_t, std::size_t>;

BatchShape shape_of(const ModalBatch& batch) { return {batch.modes, batch.outputs}; }

/// The checks before a run look only at the grid's corners, and a set-back can put the fastest mode
/// elsewhere.
void require_stable(const ModalBatch& batch, const Motion& motion) {
  if (!motion.settings().substeps) return;
  validate_mode(motion.settings(), *std::max_element(batch.frequency.begin(), batch.frequency.end()),
                *std::min_element(batch.damping.begin(), batch.damping.end()), motion.dt());
}

}  // namespace

struct BlockSolver::LoadedRecord {
  std::mutex mutex;
  Components components;
  std::unique_ptr<Motion> motion;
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
    entry->components = campaign_.records->load_components(record);
    entry->motion = make_motion(entry->components, campaign_.solver);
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
  return {.values =
              cpu_peaks(oscillators, record.acceleration, record.dt, spectrum_settings(campaign_.solver))};
}

std::vector<BlockResult> BlockSolver::solve(std::span<const Block> blocks) {
  std::vector<BlockResult> results(blocks.size());
  std::vector<std::shared_ptr<LoadedRecord>> records(blocks.size());
  std::vector<Workload> workloads(blocks.size());
  std::map<BatchShape, std::vector<Job>> jobs;  // a back end takes one shape at a time
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    records[b] = loaded(blocks[b].record);
    if (blocks[b].spectrum) {
      results[b] = solve_spectrum(blocks[b], *records[b]->components.front());
      continue;
    }
    workloads[b] = campaign_.model->workload(campaign_.grid, blocks[b].first, blocks[b].count, kept_outputs_);
    for (const ModalBatch& batch : workloads[b].batches) {
      require_stable(batch, *records[b]->motion);
      jobs[shape_of(batch)].push_back({&batch, records[b]->motion.get()});
    }
  }
  for (auto& alike : jobs) compute_peaks(backend_, alike.second);

  std::map<BatchShape, std::size_t> taken;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    if (blocks[b].spectrum) continue;
    std::vector<std::vector<double>> peaks;
    for (const ModalBatch& batch : workloads[b].batches) {
      Job& job = jobs[shape_of(batch)][taken[shape_of(batch)]++];
      peaks.push_back(std::move(job.peaks));
      results[b].promoted += job.promoted;
    }
    results[b].values = workloads[b].values(peaks);
    results[b].promoted = std::min(results[b].promoted / campaign_.grid.storeys(), blocks[b].analyses);
  }
  add_yielding(workloads, records, results);
  return results;
}

void BlockSolver::add_yielding(std::span<const Workload> workloads,
                               std::span<const std::shared_ptr<LoadedRecord>> records,
                               std::span<BlockResult> results) const {
  std::vector<InelasticBatch> batches(workloads.size());
  std::vector<InelasticJob> jobs;
  for (std::size_t b = 0; b < workloads.size(); ++b) {
    if (!workloads[b].yielding) continue;
    batches[b] = workloads[b].yielding(records[b]->components, campaign_.solver);
    jobs.push_back({&batches[b], records[b]->motion.get()});
  }
  compute_responses(backend_, jobs);
  auto job = jobs.begin();
  for (std::size_t b = 0; b < workloads.size(); ++b)
    if (workloads[b].yielding) workloads[b].add_yielded((job++)->responses, results[b].values);
}

}  // namespace eccentra
