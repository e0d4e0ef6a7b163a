#include "engine/campaign/block_order.hpp"

#include <algorithm>

namespace eccentra {

WorkingSet::WorkingSet(const Campaign& campaign, const BlockPlan& plan, const Workers& workers) {
  // These sizes are guesses with room to spare. A wrong one only means reading or preparing something again.
  const SolverSettings& solver = campaign.solver;
  const std::size_t ground_bytes = std::size_t{solver.method == Method::fft ? 40U : 16U} *
                                   (solver.interpolation == Interpolation::linear ? 1 : 12);
  const std::size_t components = family_of(campaign)->about().components;
  window_samples = record_bytes / ((24 + ground_bytes) * components);

  const std::size_t point_bytes =
      200 + 32 * campaign.grid.storeys() * campaign.variables.size() * (components + 1) / 2;
  const std::size_t part = plan.cut(false).box_size();
  const std::size_t wanted = std::max(workers.threads, divide_up(workers.processor->full_load() / 2, part));
  tile_parts = std::clamp<std::size_t>(tile_bytes / (point_bytes * part), 1, wanted);
}

void BlockOrder::open_window() {
  window_.clear();
  std::size_t samples = 0;
  for (; rows_passed_ < plan_.rows(); ++rows_passed_) {
    samples += plan_.row_samples(rows_passed_) + Ground::padding * plan_.row_records();
    if (samples > held_.window_samples && !window_.empty()) break;
    window_.push_back(rows_passed_);
  }
  std::stable_sort(window_.begin(), window_.end(),
                   [&](std::size_t a, std::size_t b) { return plan_.row_samples(a) > plan_.row_samples(b); });
  tile_ = column_ = place_ = 0;
}

/// The spectrum goes with the first tile.
std::size_t BlockOrder::tile_end() const {
  return std::min(std::max(tile_, plan_.cut(true).parts()) + held_.tile_parts, plan_.row_blocks());
}

std::optional<std::size_t> BlockOrder::next() {
  if (window_.empty() || tile_ == plan_.row_blocks()) open_window();
  if (window_.empty()) return std::nullopt;
  const std::size_t index = window_[place_] * plan_.row_blocks() + column_;
  if (++column_ == tile_end()) {
    if (++place_ == window_.size()) {
      place_ = 0;
      tile_ = column_;
    }
    column_ = tile_;
  }
  return index;
}

}  // namespace eccentra
