#include "kernels/bank_plan.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "kernels/accuracy.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_bands = 4096;

/// The spacing at which interpolation takes about a seventh of what is allowed, which leaves room for outputs
/// that are a few times smaller than their modes.
double bank_spacing(double damping, double allowed, bool wide) {
  // Under broad-band shaking the error is about this, times (spacing / damping)^order, of the amplitude.
  const double usual = wide ? 24 : 0.37;
  const double relative = std::pow(allowed / 7 / usual, 1.0 / static_cast<double>(interpolation_order(wide)));
  return std::min(damping, 0.25) * std::min(relative, 0.25);
}

/// Fills in the bands and the modes' places. There are no bands if there would be too many.
void place_modes(const Task& task, const Ground& ground, BankPlan& plan) {
  const ModalBatch& systems = *task.systems;
  const auto cells = static_cast<std::int64_t>(band_cells(task.effort.wide));
  plan.modes.resize(plan.places.size() * systems.modes);
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  const double per_log = 1 / plan.spacing;
  ModePlace* mode = plan.modes.data();
  for (const std::uint32_t place : plan.places) {
    for (std::size_t m = 0; m < systems.modes; ++m, ++mode) {
      mode->offset =
          per_log * std::log(systems.frequency[task.members[place] * systems.modes + m] * ground.step);
      lowest = std::min(lowest, mode->offset);
      highest = std::max(highest, mode->offset);
    }
  }
  const double origin = std::floor(lowest);
  if (!(highest - origin < static_cast<double>(cells * most_bands))) return;

  const std::size_t components = systems.components();
  const std::size_t before = interpolation_order(task.effort.wide) / 2 - 1;
  std::vector<std::uint32_t> numbers((static_cast<std::size_t>(highest - origin) / cells + 1) * components,
                                     UINT32_MAX);
  mode = plan.modes.data();
  for (std::size_t p = 0; p < plan.places.size(); ++p) {
    for (std::size_t m = 0; m < systems.modes; ++m, ++mode) {
      const double position = mode->offset - origin;
      const auto whole = static_cast<std::uint32_t>(position);
      const std::uint32_t row = whole / static_cast<std::uint32_t>(cells);
      std::uint32_t& band = numbers[row * components + systems.component_of(m)];
      if (band == UINT32_MAX) {
        band = static_cast<std::uint32_t>(plan.bands.size());
        const double first = origin + static_cast<double>(row * cells) - static_cast<double>(before);
        plan.bands.push_back({std::exp(first * plan.spacing), systems.component_of(m)});
      }
      *mode = {band, static_cast<std::uint32_t>(whole - row * cells), position - whole};
    }
  }
}

/// Costs are in cycles of a processor with eight lanes in single precision.
bool saves_time(const Task& task, const Ground& ground, const BankPlan& plan) {
  const ModalBatch& systems = *task.systems;
  const auto steps = static_cast<double>(ground.steps);
  const auto modes = static_cast<double>(systems.modes);
  const auto quads = std::ceil(static_cast<double>(systems.outputs) / 4);
  const bool fft = task.motion->settings().method == Method::fft;
  const double width = task.effort.wide ? 2 : 1;

  const std::size_t middle = task.members[plan.places[plan.places.size() / 2]] * systems.modes;
  const auto frequencies = std::span(systems.frequency).subspan(middle, systems.modes);
  const auto stride = static_cast<double>(stride_for(std::ranges::max(frequencies) * ground.step, 16));
  const double a_step = (fft ? 2 : 0.14) + (0.5 + 0.3 * quads + (fft ? 8 : 0)) / stride;
  const double direct = modes * (steps * a_step + 400 + 300 * quads);
  const auto count = static_cast<double>(plan.places.size());

  const double a_band = steps * (fft ? 45 : 20) + 60'000;
  const double a_search = quads * (600 + 200 * modes) * width * (1 + steps / 20'000);
  return static_cast<double>(plan.bands.size()) * a_band + count * a_search <
         std::max(count, 8 / width) * direct;
}

}  // namespace

bool allows_bank(const SolverSettings& settings, double damping) {
  return settings.bank != Bank::never && !settings.substeps && damping >= least_bank_damping;
}

std::vector<BankPlan> plan_banks(const Task& task, const Ground& ground) {
  const SolverSettings& settings = task.motion->settings();
  const ModalBatch& systems = *task.systems;
  if (task.direct || task.effort.step_limit != SIZE_MAX || !allows_bank(settings, 1)) return {};

  std::map<double, std::vector<std::uint32_t>> by_damping;
  auto latest = by_damping.end();
  for (std::uint32_t place = 0; place < task.members.size(); ++place) {
    const auto dampings =
        std::span(systems.damping).subspan(task.members[place] * systems.modes, systems.modes);
    if (!std::ranges::all_of(dampings, [&](double one) { return one == dampings[0]; })) continue;
    if (latest == by_damping.end() || latest->first != dampings[0])
      latest = by_damping.try_emplace(dampings[0]).first;
    latest->second.push_back(place);
  }

  // The estimates for a band-limited motion come later, and may take all that the search leaves.
  const double share = ground.roughness == 0 ? 1 - newmark_share : search_share;
  const double allowed = (share - bank_search_share) * settings.tolerance;
  std::vector<BankPlan> plans;
  for (auto& [damping, places] : by_damping) {
    if (!allows_bank(settings, damping)) continue;
    BankPlan plan{damping, bank_spacing(damping, allowed, task.effort.wide), allowed, {}, std::move(places)};
    place_modes(task, ground, plan);
    if (!plan.bands.empty() && (settings.bank == Bank::always || saves_time(task, ground, plan)))
      plans.push_back(std::move(plan));
  }
  return plans;
}

}  // namespace eccentra
