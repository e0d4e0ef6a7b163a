#include "kernels/inelastic/collapse_search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "kernels/inelastic/packing.hpp"
#include "kernels/inelastic/tower.hpp"

namespace eccentra {
namespace {
namespace hunting {

// Gaps between intensities are differences of logarithms.
constexpr double first_rung = 0.31;  // which halves to just under 2%
constexpr int rungs_skipped = 1;     // just above first yield, where few systems fall
constexpr int rungs_at_once = 3;
constexpr double lowest_intensity = 1e-9;
constexpr int most_passes = 4;

constexpr double least_firm_periods = 3;

/// How long a trial follows the free vibration, unless the system may still be falling near the end: briefly
/// in the first pass, and later until damping has cut the vibration to a hundredth.
double free_periods(const InelasticSystem& system, int pass) {
  constexpr double briefly = least_firm_periods + 1;
  return pass == 0 ? briefly
                   : std::max(briefly, std::numbers::ln10 / (std::numbers::pi * system.damping_ratio));
}

/// The widest gap that may be left between two intensities at which a system stood.
double gap_allowed(double nearness, double tolerance) {
  constexpr double near = 0.7;
  return tolerance * std::max(1.0, std::pow(near / std::max(nearness, 1e-3), 2));
}

/// Adds the intensities that cut a gap into at most four.
void split(double low, double high, double allowed, std::vector<double>& wanted) {
  const double gap = std::log(high / low);
  if (gap <= allowed) return;
  const int parts = gap > 2 * allowed ? 4 : 2;
  for (int part = 1; part < parts; ++part) wanted.push_back(low * std::exp(gap * part / parts));
}

}  // namespace hunting
}  // namespace

CollapseHunt::CollapseHunt(const CollapseQuery& query, bool never_collapses)
    : query_(query), never_collapses_(never_collapses) {}

CollapseHunt::Trials::const_iterator CollapseHunt::first_collapse() const {
  return std::find_if(trials_.begin(), trials_.end(),
                      [](const auto& trial) { return trial.second.outcome != Outcome::sound; });
}

bool CollapseHunt::is_past_collapse(double intensity) const {
  const auto fall = first_collapse();
  return fall != trials_.end() && intensity >= fall->first;
}

double CollapseHunt::standing() const {
  const auto fall = first_collapse();
  return fall == trials_.begin() ? fall->first : std::prev(fall)->first;
}

double CollapseHunt::collapse_intensity() const {
  const auto fall = first_collapse();
  return fall != trials_.end() && fall->second.outcome == Outcome::collapsed ? fall->first : standing();
}

double CollapseHunt::curve_intensity(std::size_t point) const {
  return standing() * (static_cast<double>(point) / static_cast<double>(query_.curve_points));
}

/// Rises until something falls, and closes the gaps below that.
std::vector<double> CollapseHunt::explore() const {
  std::vector<double> wanted;
  const auto climb = [&](double from, double rung, int rungs) {
    for (; rungs > 0 && (from < query_.highest || rung < 0); --rungs)
      wanted.push_back(from = std::min(from * std::exp(rung), query_.highest));
  };
  if (trials_.empty()) {
    wanted.push_back(never_collapses_ ? query_.highest : std::min(1.0, query_.highest));
    climb(wanted.front(), (hunting::rungs_skipped + 1) * hunting::first_rung, 1);
    climb(wanted.back(), hunting::first_rung, hunting::rungs_at_once);
    return wanted;
  }
  const auto fall = first_collapse();
  if (fall == trials_.end()) climb(trials_.rbegin()->first, hunting::first_rung, hunting::rungs_at_once);
  if (never_collapses_ && fall == trials_.end()) return wanted;
  const auto& [lowest, at_lowest] = *trials_.begin();
  if (lowest > hunting::lowest_intensity && (fall == trials_.begin() || at_lowest.nearness > 0.5))
    climb(lowest, -hunting::first_rung, hunting::rungs_at_once);
  for (auto low = trials_.begin(); low != fall && std::next(low) != trials_.end(); ++low) {
    const auto high = std::next(low);
    const double nearness = std::max(low->second.nearness, high->second.nearness);
    hunting::split(low->first, high->first,
                   high == fall ? query_.tolerance / 4 : hunting::gap_allowed(nearness, query_.tolerance),
                   wanted);
  }
  return wanted;
}

/// The intensities that the result rests on, and that have not been tried in this pass.
std::vector<double> CollapseHunt::confirm() const {
  std::vector<double> wanted{standing()};
  const auto fall = first_collapse();
  if (fall != trials_.end() && fall != trials_.begin()) wanted.push_back(fall->first);
  for (std::size_t point = 1; pass_ > 0 && point < query_.curve_points; ++point)
    wanted.push_back(curve_intensity(point));
  std::erase_if(wanted, [&](double intensity) {
    const auto found = trials_.find(intensity);
    return found != trials_.end() && found->second.pass == pass_;
  });
  return wanted;
}

std::vector<double> CollapseHunt::next() {
  for (;;) {
    if (std::vector<double> wanted = explore(); !wanted.empty()) return wanted;
    if (std::vector<double> wanted = confirm(); !wanted.empty()) return wanted;
    const auto fall = first_collapse();
    const bool failed = fall != trials_.end() && fall->second.outcome == Outcome::unconverged;
    const bool agrees =
        pass_ > 0 && std::abs(std::log(collapse_intensity() / earlier_)) <= query_.tolerance / 2;
    if ((agrees && !failed) || pass_ + 1 == hunting::most_passes) return {};
    earlier_ = collapse_intensity();
    ++pass_;
  }
}

InelasticResponse CollapseHunt::result() const {
  InelasticResponse found{.capacity = Capacity{collapse_intensity(), standing()}};
  if (const auto fall = first_collapse(); fall != trials_.end()) {
    found.outcome = fall->second.outcome;
    found.storey = fall->second.storey;
  }
  found.error_estimate = std::min(
      std::log(collapse_intensity() / standing()) + std::abs(std::log(collapse_intensity() / earlier_)), 1.0);
  for (std::size_t point = 1; point <= query_.curve_points; ++point)
    found.capacity->curve.push_back(trials_.at(curve_intensity(point)).drift);
  return found;
}

CollapseHunt::Trial CollapseHunt::fall() const {
  const auto first = first_collapse();
  return first == trials_.end() ? Trial{} : first->second;
}

CollapseSearch::CollapseSearch(InelasticBatch batch, const Motion& motion)
    : motion_(motion),
      batch_(std::move(batch)),
      open_(batch_.systems.size()),
      trials_{batch_.shape},
      wanted_(open_.size()),
      stiff_yields_(open_.size()) {
  responses_.resize(open_.size());
  std::iota(open_.begin(), open_.end(), 0);
  for (InelasticSystem& system : batch_.systems) {
    system.frame = yielding_modes(batch_.shape, system);
    hunts_.emplace_back(batch_.collapse.value(), !can_collapse(batch_.shape, system));
  }
}

int CollapseSearch::ask_hunts() {
  int coarsest = hunting::most_passes;
  for (const std::size_t s : std::exchange(open_, {})) {
    if (wanted_[s].intensities.empty()) wanted_[s] = {hunts_[s].next()};
    if (wanted_[s].intensities.empty()) {
      responses_[s] = hunts_[s].result();
      continue;
    }
    open_.push_back(s);
    coarsest = std::min(coarsest, hunts_[s].pass());
  }
  return coarsest;
}

std::vector<AnyTask> CollapseSearch::next_tasks() {
  trials_.systems.clear();
  owners_.clear();
  for (const std::size_t s : std::exchange(overrun_, {})) {
    stiff_yields_[s] = true;
    wanted_[s] = {};
    hunts_[s] = {batch_.collapse.value(), !can_collapse(batch_.shape, batch_.systems[s])};
  }
  const int pass = ask_hunts();
  std::map<Stepping, std::vector<std::uint32_t>> alike;
  std::vector<int> lengths;  // 0 if it is likely to fall, 1 if it is cut short, and otherwise 2
  for (const std::size_t s : open_) {
    if (hunts_[s].pass() > pass) continue;  // it waits, so that the finer steps have full vectors
    const InelasticSystem& system = batch_.systems[s];
    const std::optional<Stepping> stepping =
        stepping_of_search(batch_.shape, system, motion_, pass, stiff_yields_[s]);
    if (!stepping) refuse_steps(motion_);
    for (const double intensity : std::exchange(wanted_[s].intensities, {})) {
      alike[*stepping].push_back(static_cast<std::uint32_t>(owners_.size()));
      owners_.push_back(s);
      InelasticSystem& trial = trials_.systems.emplace_back(system);
      trial.intensity = intensity;
      if (!wanted_[s].in_full) trial.most_free_periods = hunting::free_periods(system, pass);
      lengths.push_back(hunts_[s].is_past_collapse(intensity) ? 0 : 1 + static_cast<int>(wanted_[s].in_full));
    }
  }
  // A vector ends only when all its lanes have.
  for (auto& group : alike)
    std::ranges::stable_sort(group.second, {}, [&](std::uint32_t trial) { return lengths[trial]; });
  return make_tasks(trials_, motion_, std::move(alike));
}

void CollapseSearch::collect(AnyTask solved) {
  const auto& task = std::get<YieldingTask>(solved);
  for (std::size_t m = 0; m < task.members.size(); ++m) {
    const InelasticSystem& system = task.system(m);
    const InelasticResponse& response = task.responses[m];
    const std::size_t owner = owners_[task.members[m]];
    if (!stiff_yields_[owner] && has_stiff_yield(system, response)) overrun_.push_back(owner);
    if (response.outcome == Outcome::sound && !std::isinf(system.most_free_periods) &&
        response.firm_periods < hunting::least_firm_periods) {
      wanted_[owner].intensities.push_back(system.intensity);
      wanted_[owner].in_full = true;
      continue;
    }
    CollapseHunt& hunt = hunts_[owner];
    hunt.record(
        system.intensity,
        {response.outcome, hunt.pass(), nearness_to_collapse(batch_.shape, system, *system.frame, response),
         largest_drift(*system.frame, response) / system.drift_unit, response.storey,
         response.outcome == Outcome::collapsed
             ? std::optional(criterion_met(batch_.shape, system, *system.frame, response))
             : std::nullopt,
         response.outcome == Outcome::collapsed && system.frame->frames ? response.ductility
                                                                        : std::vector<double>()});
  }
}

std::size_t CollapseSearch::bytes() const {
  std::size_t trials = 0;
  for (const CollapseHunt& hunt : hunts_) trials += hunt.trials();
  return trials * (sizeof(CollapseHunt::Trial) + 48) + batch_.systems.size() * held_bytes(batch_.shape) +
         trials_.systems.size() * (held_bytes(batch_.shape) + packed_numbers(batch_.shape) * sizeof(float));
}

}  // namespace eccentra
