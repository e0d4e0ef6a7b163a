#include "engine/design/coverage.hpp"

#include <algorithm>
#include <cmath>

#include "engine/models/shape_axes.hpp"
#include "engine/models/strength.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace covering {

constexpr double round_off = 1e-12;

/// The value of an axis at a point; 0 if the grid lacks it.
double value_at(const Grid& grid, const std::vector<double>& point, std::string_view axis) {
  for (std::size_t a = 0; a < grid.axes.size(); ++a)
    if (grid.axes[a].quantity.name == axis) return point[a];
  return 0;
}

Tally directions(const ResultsHeader& header, const Selection& selection) {
  const auto model = stored_model(header);
  std::vector<double> angles{0};
  ModelSetup setup{{{"components", std::to_string(model->components())}}};
  for (std::size_t a = 0; a < header.grid.axes.size(); ++a)
    if (setup.axes.emplace_back(header.grid.axes[a].quantity.name) == angle_axis)
      angles = selected_values(header.grid, selection, a);
  Tally tally;
  for (const std::size_t direction : {along_x, along_y})
    if (std::ranges::any_of(angles,
                            [&](double angle) { return shaken_directions(*model, angle)[direction]; })) {
      ++tally.judged;
    } else if (moves_both_ways(setup)) {
      tally.leave_out(Omission::not_shaken);
    }
  return tally;
}

/// Whether a design leaves a building without eccentricity as strong on one side as on the other, and no
/// weaker than the symmetric one.
bool is_even_handed(const Provision& design, const Section& section, const std::vector<double>& periods) {
  return std::ranges::all_of(periods, [&](double period) {
    const auto [flexible, stiff] = side_eccentricities(design, {0, section.frequency_ratio, period, section});
    return flexible >= 0 && std::abs(flexible + stiff) < round_off;
  });
}

}  // namespace covering
}  // namespace

void Tally::leave_out(Omission why, std::size_t count) {
  if (count > 0) left_out[why] += count;
}

bool Tally::settle(bool fails, bool known) {
  ++(fails || known ? judged : left_out[Omission::undecided]);
  return fails || !known;
}

std::size_t Tally::count(Omission why) const { return left_out.contains(why) ? left_out.at(why) : 0; }

std::size_t Tally::total() const {
  std::size_t sum = judged;
  for (const auto& [why, count] : left_out) sum += count;
  return sum;
}

Coverage start_coverage(const ResultsHeader& header, const Selection& selection,
                        const std::vector<std::string>& pooled) {
  Coverage coverage{.directions = covering::directions(header, selection),
                    .records = {selection.records.size()}};
  coverage.records.leave_out(Omission::not_selected, header.records.size() - selection.records.size());
  std::size_t all = 1;
  std::size_t selected = 1;
  for (std::size_t a = 0; a < header.grid.axes.size(); ++a) {
    const auto& [quantity, values] = header.grid.axes[a];
    if (std::ranges::count(pooled, quantity.name) > 0) continue;
    all *= values.size();
    selected *= selection.axes[a].size();
    if (selection.axes[a].size() > 1 && is_one_of(quantity.name, {angle_axis, storey_axis, level_axis}))
      coverage.repeats.push_back(quantity.name);
  }
  const std::size_t axis = find_axis(header.grid, "frequency_ratio");
  const auto unusual = [](const std::vector<double>& ratios) {
    return static_cast<std::size_t>(
        std::ranges::count_if(ratios, [](double ratio) { return !usual_frequency_ratios.contains(ratio); }));
  };
  const std::size_t by_default =
      (unusual(header.grid.axes[axis].values) - unusual(selected_values(header.grid, selection, axis))) *
      (selected / selection.axes[axis].size());
  coverage.buildings.leave_out(Omission::unusual_frequency_ratio, by_default);
  coverage.buildings.leave_out(Omission::not_selected, all - selected - by_default);
  return coverage;
}

std::array<bool, 2> shaken_directions(const Model& model, double angle) {
  const PlanVector first = incidence_at(angle)[0];
  const bool pair = model.components() > 1;
  return {pair || std::abs(first[along_x]) > covering::round_off,
          pair || std::abs(first[along_y]) > covering::round_off};
}

std::array<bool, 2> shaken_directions(const Samples& samples) {
  const Grid& grid = samples.results().header().grid;
  std::vector<double> point;
  grid.point(samples.slice_offset(0), point);
  return shaken_directions(samples.model(), covering::value_at(grid, point, angle_axis));
}

bool is_symmetric(const Samples& samples, std::size_t cell, const std::optional<Provision>& design) {
  const Grid& grid = samples.results().header().grid;
  const std::size_t index = samples.slice_offset(cell);
  std::vector<double> point;
  grid.point(index, point);
  const auto any_of = [&](std::initializer_list<std::string_view> axes) {
    return std::ranges::any_of(
        axes, [&](std::string_view axis) { return covering::value_at(grid, point, axis) != 0; });
  };
  const auto shaken = shaken_directions(samples.model(), covering::value_at(grid, point, angle_axis));
  if ((shaken[along_y] && any_of({"eccentricity", "strength_eccentricity", "mass_shift"})) ||
      (shaken[along_x] && any_of({"cross_eccentricity", "cross_mass_shift"})))
    return false;
  // A set-back to one side shows in the ground storey, and twists the tower too.
  const Section ground = samples.model().section(grid, index - index % grid.storeys());
  return (!shaken[along_y] || std::abs(ground.eccentricity) < covering::round_off) &&
         (!design || covering::is_even_handed(*design, ground, samples.periods()));
}

std::vector<Fate> cell_fates(const Samples& samples, const std::vector<std::string>& statuses) {
  std::vector<Fate> fates(samples.cells());
  if (statuses.empty()) return fates;
  for (const std::size_t period : samples.selection().periods())
    for (const std::size_t record : samples.selection().records) {
      std::vector<std::vector<double>> stored;
      stored.reserve(statuses.size());
      for (const std::string& status : statuses) stored.push_back(samples.stored(status, record, period));
      for (std::size_t cell = 0; cell < fates.size(); ++cell) {
        const auto symmetric_has = [&](Outcome outcome) {
          return std::any_of(stored.begin() + 1, stored.end(),
                             [&](const auto& one) { return outcome_from(one[cell]) == outcome; });
        };
        const Outcome own = outcome_from(stored.front()[cell]);
        if (symmetric_has(Outcome::collapsed)) continue;
        const bool open = own == Outcome::unconverged || symmetric_has(Outcome::unconverged);
        fates[cell] = std::max(fates[cell], open                        ? Fate::open
                                            : own == Outcome::collapsed ? Fate::collapses
                                                                        : Fate::sound);
      }
    }
  return fates;
}

void Strengths::add(double strength) {
  ++buildings;
  sum += strength;
  largest = std::fmax(largest, strength);
}

}  // namespace eccentra
