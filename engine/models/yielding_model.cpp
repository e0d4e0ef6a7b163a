#include "engine/models/yielding_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>
#include <numeric>

#include "engine/mechanics/pushover.hpp"
#include "engine/mechanics/spring_law.hpp"
#include "engine/motions/spectral_displacement.hpp"

namespace eccentra {
namespace {
namespace yielding {

constexpr std::size_t usual_elements = 3;
constexpr std::size_t usual_curve_points = 20;
constexpr double furthest_pushover = 1000;  // in ductility

/// These are keys of [model]. A spring's other numbers are axes.
bool is_option(const LawNumber& number) {
  return number.name == std::string_view("degradation") ||
         number.name == std::string_view("deterioration_exponent");
}

std::string search_option(const char* key) { return std::string(collapse_option) + key; }

/// Absent for "auto", and NaN for anything else that is not a number.
std::optional<double> option_number(const std::string& spelling) {
  if (spelling == "auto") return std::nullopt;
  double value = NAN;
  const char* end = spelling.data() + spelling.size();
  return std::from_chars(spelling.data(), end, value).ptr == end ? value : NAN;
}

std::optional<double> number_in(const ModelOptions& options, const std::string& name) {
  const auto found = options.find(name);
  return found == options.end() ? std::nullopt : option_number(found->second);
}

OptionRule number_option(const std::string& name, const char* fallback, bool (*allowed)(double),
                         const std::string& range) {
  return {name, fallback, [=](const std::string& spelling) {
            if (const auto value = option_number(spelling); value && !allowed(*value))
              throw InputError(fmt::format("{} is {}; it must be {}", name, spelling, range));
          }};
}

bool is_row_size(double count) {
  return count >= 2 && count <= most_springs_each_way && count == std::floor(count);
}

void check_curves(const std::string& spelling) {
  const double count = option_number(spelling).value_or(NAN);
  if (spelling != "true" && spelling != "false" && !(count >= 2 && count <= 99 && count == std::floor(count)))
    throw InputError(
        fmt::format("curves is {}; it must be true, false, or a number of points from 2 to 99", spelling));
}

InelasticShape spring_shape(const ModelOptions& options, bool two_way) {
  const auto count = [&](const char* key, std::size_t fallback) {
    return static_cast<std::size_t>(number_in(options, key).value_or(fallback));
  };
  InelasticShape shape{parse_hysteresis(options.at("hysteresis")), count("elements", usual_elements),
                       count("cross_elements", two_way ? usual_elements : 0)};
  if (two_way && shape.across == 0)
    throw InputError(
        "with cross_eccentricity, cross_mass_shift, angle or components = 2 the floor moves along its width, "
        "so cross_elements must be 2 or more");
  return shape;
}

double drift_limit(const ModelOptions& options) {
  const auto limit = number_in(options, "collapse_drift");
  const auto yield = number_in(options, "yield_drift");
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

std::optional<CollapseQuery> collapse_query(const ModelOptions& options) {
  if (!options.contains(search_option(""))) return std::nullopt;
  CollapseQuery query;
  query.tolerance = number_in(options, search_option("tolerance")).value_or(query.tolerance);
  query.highest = number_in(options, search_option("highest")).value_or(query.highest);
  if (const auto curves = options.find(search_option("curves"));
      curves != options.end() && curves->second != "false")
    query.curve_points = curves->second == "true"
                             ? usual_curve_points
                             : static_cast<std::size_t>(option_number(curves->second).value_or(0));
  return query;
}

/// Whether the stiffness, the strength and the load along y of every storey act on one line, to within the
/// last digits.
bool is_balanced(const InelasticShape& shape, const InelasticSystem& system, const YieldingModes& frame,
                 std::span<const FloorVector> pattern) {
  for (std::size_t s = 0; s < shape.storeys(); ++s)
    for (const bool of_strength : {false, true}) {
      double sum = 0;
      double moment = 0;
      for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j) {
        const double share =
            system.springs[j].stiffness * (of_strength ? system.springs[j].yield : 1) * frame.lines[j][0];
        sum += share;
        moment += share * frame.lines[j][1];
      }
      if (std::abs(moment / sum - pattern[s][1] / pattern[s][0]) > 1e-5) return false;
    }
  return true;
}

}  // namespace yielding
}  // namespace

std::vector<OptionRule> YieldingModel::yielding_options() {
  using yielding::number_option;
  std::vector<OptionRule> rules{
      number_option("elements", "auto", yielding::is_row_size, "a whole number from 2 to 12"),
      number_option(
          "cross_elements", "auto", [](double count) { return count == 0 || yielding::is_row_size(count); },
          "0, or a whole number from 2 to 12"),
      choice_rule("hysteresis", hysteresis_spellings()),
      number_option("collapse_ductility", "auto", is_ductility, ductility_range),
      number_option("collapse_drift", "", is_drift_ratio, drift_ratio_range),
      number_option("yield_drift", "", is_drift_ratio, drift_ratio_range),
      {yielding::search_option(""), "", [](const std::string&) {}},
      number_option(
          yielding::search_option("tolerance"), "",
          [](double share) { return share >= 0.001 && share <= 0.1; },
          "from 0.001 to 0.1: for 2%, write 0.02"),
      number_option(
          yielding::search_option("highest"), "", [](double factor) { return factor >= 1 && factor <= 1000; },
          "a strength reduction from 1 to 1000"),
      {yielding::search_option("curves"), "", yielding::check_curves}};
  for (const LawNumber& number : law_numbers())
    if (yielding::is_option(number))
      rules.push_back(number_option(number.name, number.name == std::string_view("degradation") ? "auto" : "",
                                    number.allows, number.range));
  for (OptionRule& rule : StrengthDesign::option_rules()) rules.push_back(std::move(rule));
  return rules;
}

std::vector<AxisRule> YieldingModel::yielding_axes(const ModelSetup& setup) {
  const bool searches = setup.options.contains(yielding::search_option(""));
  const auto law_axis = [](const LawNumber& number) {
    return AxisRule{{number.name, "1", number.description}, NAN};
  };
  std::vector<AxisRule> axes{
      {{strength_reduction_axis, "1", "the symmetric building's elastic force over its strength"},
       searches ? std::optional(1.0) : std::nullopt},
      {{"strength_eccentricity", "1", "from the centre of strength to the mass centre, over half the width"},
       0},
      law_axis(law_numbers().front()),
      {{"stability", "1", "P-delta coefficient: the weight over the lateral stiffness times the height"}, 0},
      {{"cross_strength", "1", "the symmetric building's strength along the width over that along the depth"},
       1}};
  for (const LawNumber& number : law_numbers().subspan(1))
    if (!yielding::is_option(number)) axes.push_back(law_axis(number));
  return axes;
}

YieldingModel::YieldingModel(const Model& elastic, bool two_way, const ChooseVariables& choose)
    : Model(elastic),
      shape_(yielding::spring_shape(options(), two_way)),
      collapse_ductility_(yielding::number_in(options(), "collapse_ductility")
                              .value_or(InelasticSystem{}.collapse_ductility)),
      collapse_drift_(yielding::drift_limit(options())),
      query_(yielding::collapse_query(options())),
      variables_(choose(shape_, query_)),
      design_(options()) {
  for (const LawNumber& number : law_numbers())
    law_.push_back(yielding::is_option(number)
                       ? AxisReader{{}, yielding::number_in(options(), number.name).value_or(NAN)}
                       : reader(number.name));
  if (design_.wanted() && strength_eccentricity_.position)
    throw InputError(
        "strength_eccentricity under [grid] and a provision or formula both share out the strength; keep "
        "one");
}

std::vector<Quantity> YieldingModel::outputs() const {
  std::vector<Quantity> quantities;
  std::ranges::transform(variables_, std::back_inserter(quantities), &InelasticVariable::quantity);
  return quantities;
}

std::optional<std::string> YieldingModel::outcome_of(std::string_view variable) const {
  return status_of(variables_, variable);
}

void YieldingModel::validate_solver(const SolverSettings& settings) const {
  if (settings.method == Method::fft)
    throw InputError(
        R"(method = "fft" needs a linear system; yielding ones take "exact", the default, or "newmark")");
}

std::optional<CollapseMeasures> YieldingModel::collapse() const {
  if (!query_) return std::nullopt;
  CollapseMeasures measures = collapse_names(query_->curve_points);
  measures.tolerance = query_->tolerance;
  measures.design = StrengthDesign::provision_in(options());
  const std::vector<Quantity> in_use = axes();
  const bool own_period = std::ranges::count(in_use, "stiffness_ratio", &Quantity::name) > 0;
  measures.same_under_every_record =
      shape_.across == 0 || cross_strength_.position || (components() == 1 && !own_period);
  return measures;
}

std::size_t YieldingModel::cross_references(const std::vector<std::size_t>& kept) const {
  return static_cast<std::size_t>(std::ranges::count_if(
      kept, [&](std::size_t v) { return is_cross_reference(variables_[v].quantity.name); }));
}

bool YieldingModel::validate_yielding(const Axis& axis) const {
  const std::string& name = axis.quantity.name;
  if (const LawNumber* number = find_law_number(name)) {
    for (const double value : axis.values) number->check(value);
  } else if (name == strength_reduction_axis) {
    if (query_)
      throw InputError(
          "[collapse] finds the strength_reduction that collapses each building; remove it from [grid]");
    validate_values(
        axis, [](double factor) { return factor >= 1e-9 && factor <= 100; },
        "from 1e-9 to 100: 1 lets the symmetric building just reach yield, and 4 gives it a quarter of that "
        "strength");
  } else if (name == "strength_eccentricity") {
    validate_values(
        axis, [](double e) { return std::abs(e) < 1; }, "between -1 and 1, in half-widths");
  } else if (name == "stability") {
    validate_values(
        axis, [](double ratio) { return ratio >= 0 && ratio < 1; },
        "at least 0 and less than 1: for 5%, write 0.05");
  } else if (name == "cross_strength") {
    if (shape_.across == 0)
      throw InputError(
          "cross_strength is that of the cross elements, and there are none; set cross_elements, or remove "
          "it");
    validate_values(
        axis, [](double ratio) { return ratio >= 0.01 && ratio <= 100; }, "from 0.01 to 100");
  } else {
    return false;
  }
  return true;
}

void YieldingModel::validate_corners(const Grid& grid,
                                     const std::function<bool(std::span<const double>)>& collapses) const {
  const Grid corners = grid.corners();
  std::vector<double> point;
  bool any = false;
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    corners.point(corner, point);
    any = collapses(point) || any;
  }
  if (query_ && !any)
    throw InputError(
        "nothing on this grid can collapse, so [collapse] has nothing to find. Give a stability above the "
        "hardening, an imk hysteresis that loses all its strength, or a limit under [collapse]: ductility, "
        "or drift with yield_drift");
}

void YieldingModel::validate_modes_at(const Grid& grid, std::size_t index, const Record& record,
                                      const SolverSettings& settings) const {
  const ModalBatch modes = systems(grid, index, 1);
  for (std::size_t m = 0; m < modes.modes; ++m)
    validate_mode(settings, modes.frequency[m], modes.damping[m], record.dt);
}

SpringLaw YieldingModel::law_at(std::span<const double> point) const {
  return spring_law(shape_.hysteresis, [&](const LawNumber& number) {
    const double value = law_[static_cast<std::size_t>(&number - law_numbers().data())](point);
    return std::isnan(value) ? std::nullopt : std::optional(value);
  });
}

FloorScale YieldingModel::scale_at(std::span<const double> point, double cross_stiffness,
                                   const std::array<PlanVector, 2>& incidence) const {
  const SpringLaw law = law_at(point);
  const double yield = 1 / strength_reduction_(point);
  return {2 * std::numbers::pi / point[1],
          point[0],
          law.hardening,
          stability_(point),
          law.degradation,
          collapse_ductility_,
          {cross_strength_.position ? yield * cross_strength_(point) / cross_stiffness : yield, yield},
          incidence,
          law.deterioration,
          collapse_drift_};
}

YieldingModel::Factors YieldingModel::factors_at(std::span<const double> point,
                                                 const RectangularStorey& storey, const ElementLayout& layout,
                                                 const std::array<Section, 2>& sections) const {
  Factors found{strength_eccentricity_.position
                    ? factors_for_strength_eccentricity(storey, layout.along, strength_eccentricity_(point))
                    : design_.factors(storey, layout.along, along_y, point[1], sections[along_y]),
                design_.factors(storey, layout.across, along_x, point[1], sections[along_x])};
  if (design_.wanted())
    found.ratio =
        std::inner_product(found.along.begin(), found.along.end(), layout.along.stiffness.begin(), 0.0);
  return found;
}

InelasticBatch YieldingModel::with_strengths(const InelasticShape& shape, std::span<const Draft> drafts,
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
  InelasticBatch batch{shape, {}, query_};
  batch.systems.reserve(drafts.size());
  for (const Draft& draft : drafts) {
    const double main = demand(along, draft.scale.frequency, draft.scale.damping);
    const double cross = shape_.across == 0 || cross_strength_.position
                             ? main
                             : demand(across, draft.cross_frequency, draft.scale.damping);
    InelasticSystem& system = batch.systems.emplace_back(draft.system);
    system.collapse_drift *= main;
    system.drift_unit *= main;
    for (std::size_t j = 0; j < system.springs.size(); ++j)
      system.springs[j].yield *= j % shape_.springs() < shape_.along ? main : cross;
  }
  return batch;
}

double YieldingModel::pushed_ductility(const InelasticShape& shape, const InelasticSystem& system,
                                       std::span<const FloorVector> pattern) {
  PushoverLoads loads{.pattern = {pattern.begin(), pattern.end()}, .ties = Ties::lowest};
  YieldingModes frame = *yielding_modes(shape, system);
  if (yielding::is_balanced(shape, system, frame, pattern)) {
    for (FloorVector& line : frame.lines) line[1] = 0;
    for (FloorVector& force : loads.pattern) force[1] = 0;
  }
  InelasticSystem pushed = system;
  pushed.frame = std::make_shared<const YieldingModes>(std::move(frame));
  const Pushover pushover = push_over(shape, pushed, loads, yielding::furthest_pushover);
  std::vector<double> roof;
  for (const PushoverPoint& point : pushover.points)
    roof.push_back(std::accumulate(point.drifts.begin(), point.drifts.end(), 0.0,
                                   [](double sum, const FloorVector& drift) { return sum + drift[0]; }));
  return period_based_ductility(pushover, roof);
}

}  // namespace eccentra
