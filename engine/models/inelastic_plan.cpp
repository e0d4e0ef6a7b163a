#include "engine/models/inelastic_plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <memory>
#include <numbers>
#include <numeric>

#include "engine/mechanics/time_history.hpp"
#include "engine/motions/spectral_displacement.hpp"
#include "kernels/accuracy.hpp"

namespace eccentra {
namespace {

constexpr double usual_degradation = 0.4;
constexpr std::size_t usual_elements = 3;

std::vector<AxisRule> yielding_axes() {
  return {
      {{strength_reduction_axis, "1", "the symmetric building's elastic force over its strength"}},
      {{"strength_eccentricity", "1", "from the centre of strength to the mass centre, over half the width"},
       0},
      {{"hardening", "1", "stiffness after yield over that before"}, 0},
      {{"stability", "1", "P-delta coefficient: the weight over the lateral stiffness times the height"}, 0}};
}

/// Absent for "auto", and NaN for anything else that is not a number.
std::optional<double> option_number(const std::string& spelling) {
  if (spelling == "auto") return std::nullopt;
  double value = NAN;
  const char* end = spelling.data() + spelling.size();
  return std::from_chars(spelling.data(), end, value).ptr == end ? value : NAN;
}

OptionRule number_option(const std::string& name, bool (*allowed)(double), const std::string& range) {
  return {name, "auto", [=](const std::string& spelling) {
            if (const auto value = option_number(spelling); value && !allowed(*value))
              throw InputError(fmt::format("{} is {}; it must be {}", name, spelling, range));
          }};
}

bool is_row_size(double count) {
  return count >= 2 && count <= most_springs_each_way && count == std::floor(count);
}

std::vector<std::string> rule_spellings(bool only_degrading = false) {
  std::vector<std::string> spellings;
  for (const HysteresisRule& rule : hysteresis_rules)
    if (rule.degrades || !only_degrading) spellings.emplace_back(rule.spelling);
  return spellings;
}

InelasticShape spring_shape(const Plan& elastic) {
  const ModelOptions& options = elastic.options();
  const auto count = [&](const char* key, std::size_t fallback) {
    return static_cast<std::size_t>(option_number(options.at(key)).value_or(fallback));
  };
  const HysteresisRule& rule =
      hysteresis_rules.at(find_choice("hysteresis", options.at("hysteresis"), rule_spellings()));
  const InelasticShape shape{rule.hysteresis, count("elements", usual_elements),
                             count("cross_elements", elastic.two_way() ? usual_elements : 0)};
  if (elastic.two_way() && shape.across == 0)
    throw InputError(
        "with cross_eccentricity, angle or components = 2 the floor moves along its width, so cross_elements "
        "must be 2 or more");
  if (!rule.degrades && options.at("degradation") != "auto")
    throw InputError(
        fmt::format(R"(degradation belongs to hysteresis = "{}"; remove it or change the hysteresis)",
                    fmt::join(rule_spellings(true), R"(" or ")")));
  return shape;
}

/// All that a symmetric building's response depends on, beyond the model's options.
std::array<double, 7> symmetric_key(const FloorScale& scale) {
  return {scale.frequency,
          scale.damping,
          scale.hardening,
          scale.stability,
          scale.yield[along_y],
          scale.incidence[0][along_y],
          scale.incidence[1][along_y]};
}

}  // namespace

InelasticPlan::InelasticPlan(const ModelSetup& setup) : InelasticPlan(Plan(setup, yielding_axes())) {}

InelasticPlan::InelasticPlan(const Plan& elastic)
    : Model(elastic),
      elastic_(elastic),
      shape_(spring_shape(elastic)),
      degradation_(option_number(options().at("degradation")).value_or(usual_degradation)),
      collapse_ductility_(
          option_number(options().at("collapse_ductility")).value_or(InelasticSystem{}.collapse_ductility)),
      design_(options()),
      variables_(inelastic_variables(elastic, shape_)) {
  if (design_.wanted() && strength_eccentricity_.position)
    throw InputError(
        "strength_eccentricity under [grid] and a provision or formula both share out the strength; keep "
        "one");
}

std::vector<OptionRule> InelasticPlan::option_rules() {
  std::vector<OptionRule> rules = Plan::option_rules();
  rules.insert(rules.end(),
               {number_option("elements", is_row_size, "a whole number from 2 to 12"),
                number_option(
                    "cross_elements", [](double count) { return count == 0 || is_row_size(count); },
                    "0, or a whole number from 2 to 12"),
                choice_rule("hysteresis", rule_spellings()),
                number_option(
                    "degradation", [](double power) { return power >= 0 && power <= 0.9; },
                    "from 0 to 0.9; 0.4 is usual for concrete"),
                number_option(
                    "collapse_ductility", [](double limit) { return limit > 1 && limit <= 1e6; },
                    "above 1, and at most a million")});
  for (OptionRule& rule : StrengthDesign::option_rules()) rules.push_back(std::move(rule));
  return rules;
}

void InelasticPlan::validate_own(const Axis& axis, const Warn& warn) const {
  const std::string& name = axis.quantity.name;
  if (name == strength_reduction_axis)
    return validate_values(
        axis, [](double factor) { return factor >= 1e-9 && factor <= 100; },
        "from 1e-9 to 100: 1 lets the symmetric building just reach yield, and 4 gives it a quarter of that "
        "strength");
  if (name == "strength_eccentricity")
    return validate_values(
        axis, [](double e) { return std::abs(e) < 1; }, "between -1 and 1, in half-widths");
  if (name == "hardening" || name == "stability")
    return validate_values(
        axis, [](double ratio) { return ratio >= 0 && ratio < 1; },
        "at least 0 and less than 1: for 5%, write 0.05");
  const bool cross_row_feels_it = name == "stiffness_ratio" && shape_.across > 0;
  elastic_.validate(axis, cross_row_feels_it ? [](const std::string&) {} : warn);
}

void InelasticPlan::validate_solver(const SolverSettings& settings) const {
  if (settings.method != Method::newmark)
    throw InputError(
        fmt::format(R"(method = "{}" needs a linear system; yielding ones take "newmark", the default here)",
                    name_of(settings.method)));
}

void InelasticPlan::warn_of_accuracy(const SolverSettings& settings, const Warn& warn) const {
  const HysteresisRule& rule = rule_of(shape_.hysteresis);
  if (!rule.jumps || settings.substeps) return;
  warn(fmt::format(
      "the {} response can jump with the time step, so about one analysis in a thousand misses the "
      "tolerance, and a few by tens of percent. Statistics of many records barely move; before quoting one "
      "analysis, repeat it at finer tolerances",
      rule.spelling));
}

void InelasticPlan::complete(Grid& grid) const {
  elastic_.complete(grid);
  const Grid corners = grid.corners();
  std::vector<double> point;
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    corners.point(corner, point);
    draft_at(point);
  }
}

std::vector<Quantity> InelasticPlan::outputs() const {
  std::vector<Quantity> all;
  for (const InelasticVariable& variable : variables_) all.push_back(variable.quantity);
  return all;
}

InelasticPlan::Draft InelasticPlan::draft_at(std::span<const double> point) const {
  const RectangularStorey storey = elastic_.storey(point);
  const ElementLayout layout = element_layout(storey, shape_.along, shape_.across);
  const double yield = 1 / strength_reduction_(point);
  const FloorScale scale{2 * std::numbers::pi / point[1],
                         point[0],
                         hardening_(point),
                         stability_(point),
                         degradation_,
                         collapse_ductility_,
                         {yield, yield},
                         elastic_.incidence(point)};
  const std::vector<double> along =
      strength_eccentricity_.position
          ? factors_for_strength_eccentricity(storey, layout.along, strength_eccentricity_(point))
          : design_.factors(storey, layout.along, along_y, point[1]);
  Draft draft{
      yielding_floor(storey, layout, along, design_.factors(storey, layout.across, along_x, point[1]), scale),
      scale, scale.frequency * std::sqrt(storey.cross_stiffness)};
  if (design_.wanted())
    draft.strength_ratio =
        std::inner_product(along.begin(), along.end(), layout.along.stiffness.begin(), 0.0);
  if (const double buckling = std::pow(draft.system.slowest / scale.frequency, 2);
      scale.stability >= buckling)
    throw InputError(fmt::format(
        "a stability of {:g} buckles the storey before any shaking: with eccentricity {:g} and R_f {:.3g}, "
        "it must be under {:.3g}",
        scale.stability, storey.eccentricity()[along_x], storey.section().frequency_ratio, buckling));
  return draft;
}

InelasticBatch InelasticPlan::with_strengths(std::span<const Draft> drafts, const Components& components,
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
  InelasticBatch batch{shape_};
  batch.systems.reserve(drafts.size());
  for (const Draft& draft : drafts) {
    std::vector<FloorSpring>& springs = batch.systems.emplace_back(draft.system).springs;
    for (std::size_t j = 0; j < springs.size(); ++j)
      springs[j].yield *= j < shape_.along ? demand(along, draft.scale.frequency, draft.scale.damping)
                                           : demand(across, draft.cross_frequency, draft.scale.damping);
  }
  return batch;
}

InelasticBatch InelasticPlan::floor_at(const Grid& grid, std::size_t index, const Components& components,
                                       const SolverSettings& settings) const {
  std::vector<double> point;
  grid.point(index, point);
  return with_strengths(std::array{draft_at(point)}, components, settings);
}

ModalBatch InelasticPlan::systems(const Grid& grid, std::size_t first, std::size_t count) const {
  const ModalBatch plan = elastic_.systems(grid, first, count);
  // A plan that moves one way has no output for the symmetric building, which then gets a mode of its own.
  const bool own_mode = !elastic_.two_way();
  ModalBatch batch{
      .modes = plan.modes + (own_mode ? 1 : 0), .outputs = variables_.size(), .component = plan.component};
  batch.weight.resize(count * batch.outputs * batch.modes);
  std::vector<double> point;
  for (std::size_t s = 0; s < count; ++s) {
    grid.point(first + s, point);
    std::copy_n(&plan.frequency[s * plan.modes], plan.modes, std::back_inserter(batch.frequency));
    if (own_mode) batch.frequency.push_back(2 * std::numbers::pi / point[1]);
    batch.damping.resize(batch.frequency.size(), point[0]);
    for (std::size_t v = 0; v < batch.outputs; ++v) {
      const std::optional<std::size_t> output = variables_[v].before_yield;
      double* weights = &batch.weight[(s * batch.outputs + v) * batch.modes];
      if (output == plan.outputs) {
        weights[plan.modes] = 1;
      } else if (output) {
        std::copy_n(&plan.weight[(s * plan.outputs + *output) * plan.modes], plan.modes, weights);
      }
    }
  }
  return batch;
}

NamedHistory InelasticPlan::history(const Grid& grid, std::size_t index, const Components& components,
                                    const SolverSettings& settings) const {
  const ModalBatch modes = elastic_.systems(grid, index, 1);
  for (std::size_t m = 0; m < modes.modes; ++m)
    validate_mode(settings, modes.frequency[m], modes.damping[m], components.front()->dt);
  std::vector<Quantity> displacements = outputs();
  displacements.resize(elastic_.two_way() ? 6 : 4);
  return yielding_history(floor_at(grid, index, components, settings), displacements, components, settings);
}

std::optional<YieldingMeasures> InelasticPlan::yielding() const {
  return YieldingMeasures{ductility_variables(), elastic_edge_variables(elastic_), strength_variable,
                          strength_reduction_axis, StrengthDesign::provision_in(options())};
}

std::optional<std::string> InelasticPlan::outcome_of(std::string_view variable) const {
  for (const InelasticVariable& known : variables_)
    if (known.quantity.name == variable && known.status) return known.status;
  return std::nullopt;
}

Workload InelasticPlan::workload(const Grid& grid, std::size_t first, std::size_t count,
                                 const std::vector<std::size_t>& kept) const {
  // The points' own systems come first, and then each of their symmetric buildings once.
  const auto drafts = std::make_shared<std::vector<Draft>>();
  std::vector<double> point;
  for (std::size_t s = 0; s < count; ++s) {
    grid.point(first + s, point);
    drafts->push_back(draft_at(point));
  }
  std::vector<std::size_t> symmetric(count);
  std::map<std::array<double, 7>, std::size_t> known;
  for (std::size_t s = 0; s < count; ++s) {
    const FloorScale scale = (*drafts)[s].scale;
    symmetric[s] = known.try_emplace(symmetric_key(scale), drafts->size()).first->second;
    if (symmetric[s] == drafts->size())
      drafts->push_back({symmetric_floor(shape_, scale), scale, scale.frequency});
  }

  Workload work;
  if (std::any_of(kept.begin(), kept.end(), [&](std::size_t v) { return variables_[v].elastic_output; }))
    work.batches.push_back(elastic_.systems(grid, first, count));
  work.values = [this, kept, count](std::span<const std::vector<double>> peaks) {
    std::vector<double> values(kept.size() * count);
    for (std::size_t v = 0; v < kept.size(); ++v)
      if (const auto output = variables_[kept[v]].elastic_output)
        for (std::size_t s = 0; s < count; ++s)
          values[v * count + s] = peaks[0][s * (peaks[0].size() / count) + *output];
    return values;
  };
  work.yielding = [this, drafts](const Components& components, const SolverSettings& settings) {
    return with_strengths(*drafts, components, settings);
  };
  work.add_yielded = [this, kept, drafts, symmetric](std::span<const InelasticResponse> responses,
                                                     std::span<double> values) {
    for (std::size_t v = 0; v < kept.size(); ++v)
      if (const auto& value = variables_[kept[v]].value)
        for (std::size_t s = 0; s < symmetric.size(); ++s)
          values[v * symmetric.size() + s] =
              value({responses[s], responses[symmetric[s]], (*drafts)[s].strength_ratio});
  };
  return work;
}

}  // namespace eccentra
