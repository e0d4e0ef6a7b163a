#include "engine/models/yielding_design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "engine/mechanics/assembly.hpp"
#include "engine/mechanics/pushover.hpp"
#include "engine/motions/spectral_displacement.hpp"

namespace eccentra {
namespace {
namespace designing {

constexpr double usual_elements = 3;
constexpr double furthest_pushover = 1000;  // in ductility

/// Far above any ductility, and far from the least number of single precision.
constexpr double unyielding = 1e6;

InelasticShape spring_shape(const FamilyOptions& options, bool both_ways) {
  InelasticShape shape{
      options.hysteresis, static_cast<std::size_t>(options.elements.value_or(usual_elements)),
      static_cast<std::size_t>(options.cross_elements.value_or(both_ways ? usual_elements : 0))};
  if (both_ways && shape.across == 0)
    throw InputError(
        "with cross_eccentricity, cross_mass_shift, angle or components = 2 the floor moves along its width, "
        "so cross_elements must be 2 or more");
  return shape;
}

double drift_limit(std::optional<double> limit, std::optional<double> yield) {
  if (!limit && !yield) return HUGE_VAL;
  if (!limit)
    throw InputError("yield_drift only gives a scale to a limit on drift; add the limit, or remove it");
  if (!yield)
    throw InputError(
        "a limit on drift needs yield_drift too: the symmetric building's drift ratio at first yield, such "
        "as 0.01");
  if (*limit <= *yield)
    throw InputError(
        fmt::format("the limit on drift is {:g}; it must be above the yield_drift of {:g}", *limit, *yield));
  return *limit / *yield;
}

SpringLaw law_at(const GridPoint& point, const FamilyOptions& options) {
  return spring_law(options.hysteresis, [&](const LawNumber& number) {
    const std::string_view name = number.name;
    if (name == "degradation") return options.degradation;
    return name == "deterioration_exponent" ? options.deterioration_exponent : point.given(name);
  });
}

/// Along y, for a base shear of 1, in proportion to mass times height to a power.
std::vector<FloorLoad> design_loads(const Building& building, LoadPattern pattern, double period) {
  double power = pattern == LoadPattern::triangular ? 1 : 0;
  if (pattern == LoadPattern::asce_7) power = std::clamp(0.75 + period / 2, 1.0, 2.0);
  std::vector<FloorLoad> loads(building.storeys.size());
  double total = 0;
  for (std::size_t s = 0; s < loads.size(); ++s)
    total += loads[s].force[along_y] = building.storeys[s].mass * std::pow(static_cast<double>(s + 1), power);
  for (FloorLoad& load : loads) load.force[along_y] /= total;
  return loads;
}

/// Whether the stiffness, the strength and the load along y of every storey act on one line, to within the
/// last digits.
bool is_balanced(const InelasticShape& shape, const InelasticSystem& system,
                 std::span<const FloorVector> pattern) {
  for (std::size_t s = 0; s < shape.storeys(); ++s)
    for (const bool of_strength : {false, true}) {
      double sum = 0;
      double moment = 0;
      for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j) {
        const FloorVector& line = system.frame->lines[j];
        const double share =
            system.springs[j].stiffness * (of_strength ? system.springs[j].yield : 1) * line[0];
        sum += share;
        moment += share * line[1];
      }
      if (std::abs(moment / sum - pattern[s][1] / pattern[s][0]) > 1e-5) return false;
    }
  return true;
}

}  // namespace designing
}  // namespace

/// Its strengths are for a spectral displacement of 1 m.
struct YieldingDesign::Built {
  Building building;
  std::vector<StoreyGauges> gauges;
  std::vector<FloorLoad> loads;
  double drift_unit = 0;  ///< The symmetric building's ground storey yields at this drift.
  double drift_limit = HUGE_VAL;

  InelasticSystem limited(InelasticSystem system) const {
    system.drift_unit = drift_unit;
    system.collapse_drift = drift_limit;
    return system;
  }
};

YieldingDesign::YieldingDesign(const FamilySetup& setup, bool both_ways,
                               const std::optional<Provision>& provision)
    : options_(setup.options),
      tall_((setup.traits & trait::tall) != 0),
      own_cross_strength_(setup.has_axis("cross_strength")),
      shape_(designing::spring_shape(options_, both_ways)),
      collapse_drift_(designing::drift_limit(options_.collapse_drift, options_.yield_drift)),
      strengths_(provision) {
  if (provision && setup.has_axis("strength_eccentricity"))
    throw InputError(
        "strength_eccentricity under [grid] and a provision or formula both share out the strength; keep "
        "one");
}

InelasticShape YieldingDesign::shape_at(const GridPoint& point) const {
  return tall_ ? stacked_shape(shape_, static_cast<std::size_t>(point["storeys"])) : shape_;
}

std::vector<YieldingDesign::Elements> YieldingDesign::elements_at(const GridPoint& point) const {
  const Stack stack = stack_at(point, options_);
  const std::optional<double> eccentricity = point.given("strength_eccentricity");
  std::vector<Elements> all(stack.size());
  for (std::size_t s = 0; s < stack.size(); ++s) {
    const RectangularStorey& plan = stack[s].plan;
    auto& [layout, along, across, ratio] = all[s];
    layout = element_layout(plan, shape_.along, shape_.across);
    along = eccentricity
                ? factors_for_strength_eccentricity(plan, layout.along, *eccentricity)
                : strengths_.factors(plan, layout.along, along_y, point["period"], stack_section(stack, s));
    across = strengths_.factors(plan, layout.across, along_x, point["period"], plan.turned().section());
    if (strengths_.wanted())
      ratio = std::inner_product(along.begin(), along.end(), layout.along.stiffness.begin(), 0.0);
  }
  return all;
}

YieldingDesign::Built YieldingDesign::built_at(const GridPoint& point, std::span<const Elements> elements,
                                               const Counterpart& which) const {
  const Stack stack = as_built(stack_at(point, options_), point);
  const double period = point["period"];
  const double square = std::pow(2 * std::numbers::pi / period, 2);
  const double base = unit_stiffness(stack);
  Built built{stacked_building(stack, square * base)};
  Building& building = built.building;
  built.loads = designing::design_loads(building, options_.load_pattern, period);
  const std::vector<FloorLoad> shears = storey_loads(building, built.loads);
  if (options_.damping_model == DampingModel::rayleigh) building.rayleigh = {period, period / 5};

  // These are of one storey with the building's period, mass and base shear.
  PlanVector yield{designing::unyielding, designing::unyielding};
  SpringLaw law;
  if (which.yields) {
    yield.fill(1 / point["strength_reduction"]);
    if (own_cross_strength_)
      yield[along_x] = yield[along_x] * point["cross_strength"] / point["stiffness_ratio"];
    law = designing::law_at(point, options_);
    building.p_delta = point["stability"] > 0;
    building.collapse_ductility = options_.collapse_ductility;
    built.drift_limit = collapse_drift_ * yield[along_y] / base;
  }
  built.drift_unit = yield[along_y] / base;

  const std::size_t weak = floor_at(point["weak_storey_level"], point["storeys"]) - 1;
  for (std::size_t s = 0; s < stack.size(); ++s) {
    Storey& storey = building.storeys[s];
    if (building.p_delta) storey.height = gravity / (point["stability"] * square * base);
    const PlanVector lateral = storey.elements.front().shear;
    const double shear =
        which.yields ? shears[s].force[along_y] * (s == weak ? 1 - point["weak_storey"] : 1) : 1;
    storey.elements.clear();
    storey.elements.reserve(shape_.springs());
    const auto add_row = [&](const ElementRow& row, const std::vector<double>& factors, std::size_t axis) {
      for (std::size_t j = 0; j < factors.size(); ++j) {
        // Without twist a row acts as one spring. Equal shares make a floor the same to the bit for every
        // plan.
        const double share =
            which.freedoms.twist || tall_ ? row.stiffness[j] : 1 / static_cast<double>(factors.size());
        const double factor = which.freedoms.twist && which.yields ? factors[j] : 1;
        const double deformation = yield[axis] * factor * shear / (base * stack[s].size);
        storey.elements.push_back(
            {.position = stack[s].place({row.position[j], row.position[j]}),
             .angle = axis == along_y ? 90.0 : 0.0,
             .shear = {lateral[axis] * share},
             .strength = {{lateral[axis] * share * deformation, shape_.hysteresis, law}}});
      }
    };
    add_row(elements[s].layout.along, elements[s].along, along_y);
    add_row(elements[s].layout.across, elements[s].across, along_x);

    auto& [drifts, displacements] =
        built.gauges.emplace_back(StoreyGauges{stack_gauges(stack[s], shape_.across > 0)});
    if (!tall_) continue;
    displacements = drifts;
    std::erase_if(drifts, [](const Gauge& gauge) { return gauge.allowance == 0; });
  }
  return built;
}

Draft YieldingDesign::draft_at(const GridPoint& point, std::span<const Elements> elements,
                               const Counterpart& which) const {
  const Built built = built_at(point, elements, which);
  const DriftForm form(built.building, built.gauges, which.freedoms);
  const Excitation excitation{point["damping"], incidence_at(point)};
  const double frequency = 2 * std::numbers::pi / point["period"];
  Draft draft{built.limited(tall_ ? form.tower_system(Assembly(built.building), excitation)
                                  : form.floor_system(excitation)),
              {frequency * std::sqrt(point["stiffness_ratio"]), frequency}};
  if (const double buckling = std::pow(draft.system.slowest / frequency, 2);
      !tall_ && point["stability"] >= buckling) {
    const Section storey = stack_at(point, options_).front().plan.section();
    throw InputError(fmt::format(
        "a stability of {:g} buckles the storey before any shaking: with eccentricity {:g} and R_f {:.3g}, "
        "it must be under {:.3g}",
        point["stability"], storey.eccentricity, storey.frequency_ratio, buckling));
  }
  return draft;
}

std::vector<InelasticSystem> YieldingDesign::with_strengths(std::span<const Draft> drafts,
                                                            const Components& components,
                                                            const SolverSettings& settings) const {
  SpectralDisplacements along(*components.front(), settings);
  std::optional<SpectralDisplacements> second;
  SpectralDisplacements& across =
      components.size() > 1 ? second.emplace(*components.back(), settings) : along;
  const auto demand = [&](SpectralDisplacements& spectrum, double frequency, double damping) {
    const double peak = spectrum.at(frequency, damping);
    if (peak > 0) return peak;
    throw InputError(
        fmt::format("the record '{}' has a component that is still, so it sets no strength; leave it out",
                    components.front()->name));
  };
  std::vector<InelasticSystem> systems;
  systems.reserve(drafts.size());
  for (const Draft& draft : drafts) {
    InelasticSystem& system = systems.emplace_back(draft.system);
    const double main = demand(along, draft.frequency[along_y], system.damping_ratio);
    const double cross = shape_.across == 0 || own_cross_strength_
                             ? main
                             : demand(across, draft.frequency[along_x], system.damping_ratio);
    system.collapse_drift *= main;
    system.drift_unit *= main;
    for (std::size_t j = 0; j < system.springs.size(); ++j)
      system.springs[j].yield *= j % shape_.springs() < shape_.along ? main : cross;
  }
  return systems;
}

double YieldingDesign::pushed_ductility(const GridPoint& point) const {
  const Built built = built_at(point, elements_at(point), {});
  const DriftForm form(built.building, built.gauges);
  const InelasticShape& shape = form.batch().shape;
  InelasticSystem system = built.limited(form.system());
  PushoverLoads loads{.pattern = form.storey_forces(built.loads), .ties = Ties::lowest};
  if (designing::is_balanced(shape, system, loads.pattern)) {
    YieldingModes untwisted = *system.frame;
    for (FloorVector& line : untwisted.lines) line[1] = 0;
    for (FloorVector& force : loads.pattern) force[1] = 0;
    system.frame = std::make_shared<const YieldingModes>(std::move(untwisted));
  }
  const Pushover pushover = push_over(shape, system, loads, designing::furthest_pushover);
  std::vector<double> roof;
  for (const PushoverPoint& reached : pushover.points)
    roof.push_back(std::accumulate(reached.drifts.begin(), reached.drifts.end(), 0.0,
                                   [](double sum, const FloorVector& drift) { return sum + drift[0]; }));
  return period_based_ductility(pushover, roof);
}

}  // namespace eccentra
