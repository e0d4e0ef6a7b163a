#include "engine/design/coverage.hpp"

#include <algorithm>
#include <cmath>

#include "engine/models/rectangles.hpp"
#include "engine/models/strength.hpp"

namespace eccentra {
namespace {
namespace covering {

constexpr double round_off = 1e-12;

std::array<bool, 2> shaken_at(const Description& about, const GridPoint& point) {
  const PlanVector first = incidence_at(point)[0];
  const bool pair = about.components > 1;
  return {pair || std::abs(first[along_x]) > round_off, pair || std::abs(first[along_y]) > round_off};
}

/// Whether an axis twists the building: one of the accidental ones, or of the others.
bool any_cause(const Description& about, const GridPoint& point, bool accidental) {
  const auto shaken = shaken_at(about, point);
  const std::vector<double> causes = point.key([&](const AxisDeclaration& axis) {
    return axis.accidental == accidental &&
           (axis.torsion == Torsion::caused || (shaken[along_y] && axis.torsion == Torsion::caused_along_y) ||
            (shaken[along_x] && axis.torsion == Torsion::caused_along_x));
  });
  return std::ranges::any_of(causes, [](double value) { return value != 0; });
}

Tally directions(const ResultsHeader& header, const Selection& selection) {
  const Description about = describe(header);
  Tally tally;
  for (const std::size_t direction : {along_x, along_y})
    if (std::ranges::any_of(systems_along(header.grid, selection, {Role::motion}), [&](std::size_t index) {
          return shaken_at(about, {header.grid, index})[direction];
        })) {
      ++tally.judged;
    } else if (about.both_ways) {
      tally.leave_out(Omission::not_shaken);
    }
  return tally;
}

/// Whether a design leaves a building without eccentricity as strong on one side as on the other, and no
/// weaker than the symmetric one.
bool is_even_handed(const Design& design, const Section& section, const std::vector<double>& periods) {
  return std::ranges::all_of(periods, [&](double period) {
    const BuildingPoint building{0, section.frequency_ratio, period, section};
    const auto [flexible, stiff] = side_eccentricities(design, building);
    if ((design.equal_strength && flexible > 0) ||
        (design.strength_factor && (*design.strength_factor)(building) < 1))
      return false;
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
                        const std::function<bool(std::size_t axis, Role)>& pooled) {
  Coverage coverage{.directions = covering::directions(header, selection),
                    .records = {selection.records.size()}};
  coverage.records.leave_out(Omission::not_selected, header.records.size() - selection.records.size());
  std::size_t all = 1;
  std::size_t selected = 1;
  for (std::size_t a = 0; a < header.grid.axes.size(); ++a) {
    const auto& [quantity, values] = header.grid.axes[a];
    const Role role = role_of(quantity);
    if (role == Role::draw || pooled(a, role)) continue;
    all *= values.size();
    selected *= selection.axes[a].size();
    if (selection.axes[a].size() > 1 && (role == Role::motion || role == Role::place))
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

std::array<bool, 2> shaken_directions(const Samples& samples) {
  return covering::shaken_at(samples.family().about(),
                             {samples.results().header().grid, samples.slice_offset(0)});
}

bool is_eccentric(const Samples& samples, std::size_t cell) {
  const Grid& grid = samples.results().header().grid;
  const std::size_t index = samples.slice_offset(cell);
  if (covering::any_cause(samples.family().about(), {grid, index}, false)) return true;
  // A set-back to one side shows in the ground storey, and twists the tower too.
  return covering::shaken_at(samples.family().about(), {grid, index})[along_y] &&
         std::abs(samples.family().section(grid, index - index % grid.storeys()).eccentricity) >=
             covering::round_off;
}

bool has_accidental_cause(const Samples& samples, std::size_t cell) {
  const Scatter& scatter = samples.family().setup().options.scatter;
  return scatter.mass_position + scatter.stiffness + scatter.strength > 0 ||
         covering::any_cause(samples.family().about(),
                             {samples.results().header().grid, samples.slice_offset(cell)}, true);
}

bool is_symmetric(const Samples& samples, std::size_t cell, std::span<const Design> alongside) {
  if (is_eccentric(samples, cell) || has_accidental_cause(samples, cell)) return false;
  const std::vector<Design>& designs = samples.family().about().designs;
  if (designs.empty()) return true;
  const Grid& grid = samples.results().header().grid;
  const std::size_t index = samples.slice_offset(cell);
  const Section ground = samples.family().section(grid, index - index % grid.storeys());
  const auto even = [&](const Design& design) {
    return covering::is_even_handed(design, ground, samples.periods());
  };
  return even(designs.at(static_cast<std::size_t>(GridPoint(grid, index)["design"]) - 1)) &&
         std::ranges::all_of(alongside, even);
}

std::vector<Fate> cell_fates(const Samples& samples, const std::vector<std::string>& statuses) {
  std::vector<Fate> fates(samples.cells());
  if (statuses.empty()) return fates;
  const std::vector<std::size_t>& periods = samples.selection().periods();
  for (std::size_t i = 0; i < periods.size() * samples.draws(); ++i)
    for (const std::size_t record : samples.selection().records) {
      std::vector<std::vector<double>> stored;
      stored.reserve(statuses.size());
      for (const std::string& status : statuses)
        stored.push_back(samples.stored(status, record, periods[i / samples.draws()], i % samples.draws()));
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
