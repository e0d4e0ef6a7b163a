#include "engine/models/inelastic_variables.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

namespace eccentra {
namespace {

constexpr const char* symmetric_displacement = "uncoupled_displacement";
constexpr const char* symmetric_ductility = "symmetric_ductility";
constexpr const char* outcome_codes = ": 0 sound, 1 collapsed, 2 not converged";

/// An edge of the plan, and the outermost element on that side.
struct PlanSide {
  std::string prefix;
  std::string words;
  std::size_t output;
  std::size_t spring;
};

std::vector<PlanSide> sides_of(bool two_way, const InelasticShape& shape) {
  std::vector<PlanSide> sides{{"flexible", "flexible edge", 0, shape.along - 1},
                              {"stiff", "stiff edge", 1, 0}};
  if (two_way)
    sides.insert(sides.end(), {{"cross_flexible", "flexible end", 4, shape.springs() - 1},
                               {"cross_stiff", "stiff end", 5, shape.along}});
  return sides;
}

void add_side_variables(std::vector<InelasticVariable>& all, const PlanSide& side) {
  all.push_back(
      {{side.prefix + "_ductility", "1", "ductility of the outermost element at the " + side.words},
       [j = side.spring](const YieldedPoint& point) { return point.own.ductility[point.start.spring + j]; }});
  all.push_back({{side.prefix + "_residual", "m", "residual displacement of the " + side.words},
                 [k = side.output](const YieldedPoint& point) {
                   return std::abs(point.own.residuals[point.start.displacement + k]);
                 }});
  all.push_back(
      {{side.prefix + "_energy", "J/kg", "hysteretic energy of the outermost element at the " + side.words},
       [j = side.spring](const YieldedPoint& point) {
         return point.own.dissipated[point.start.spring + j];
       }});
}

InelasticVariable unfailing(Quantity quantity, std::function<double(const YieldedPoint&)> value) {
  return {.quantity = std::move(quantity), .value = std::move(value), .status = nullptr};
}

InelasticVariable strength_ratio() {
  return unfailing(
      {strength_variable, "1", "total strength along the depth, over that of the symmetric building"},
      [](const YieldedPoint& point) { return point.strength_ratio; });
}

InelasticVariable error_estimate(const std::string& of_what) {
  return unfailing(
      {estimate_variable, "1",
       "estimated relative error of " + of_what + ", or the symmetric building's if that is more"},
      [](const YieldedPoint& point) {
        return std::max({point.own.error_estimate, point.symmetric.error_estimate,
                         point.elastic ? point.elastic->error_estimate : 0});
      });
}

/// @param symmetric  As InelasticVariable::before_yield.
void add_storey_variables(std::vector<InelasticVariable>& all, std::size_t symmetric, std::size_t springs) {
  const std::string codes = outcome_codes;
  const auto add = [&](const char* status, Quantity quantity,
                       std::function<double(const YieldedPoint&)> value) {
    all.push_back({.quantity = std::move(quantity), .value = std::move(value), .status = status});
  };
  add(status_variable, {"hysteretic_energy", "J/kg", "hysteretic energy of all the elements"},
      [springs](const auto& point) {
        const auto own = std::span(point.own.dissipated).subspan(point.start.spring, springs);
        return std::accumulate(own.begin(), own.end(), 0.0);
      });
  all.push_back(strength_ratio());
  add(nullptr, {status_variable, "1", "how the analysis ended" + codes},
      [](const auto& point) { return static_cast<double>(point.own.outcome); });
  add(symmetric_status_variable,
      {symmetric_displacement, "m", "peak displacement of the symmetric building, which also yields"},
      [](const auto& point) { return point.symmetric.peaks[point.start.displacement]; });
  all.back().before_yield = symmetric;
  add(symmetric_status_variable, {symmetric_ductility, "1", "ductility of the symmetric building"},
      [](const auto& point) { return point.symmetric.ductility[point.start.spring]; });
  add(nullptr, {symmetric_status_variable, "1", "how the symmetric building's analysis ended" + codes},
      [](const auto& point) { return static_cast<double>(point.symmetric.outcome); });
}

void add_cross_reference(std::vector<InelasticVariable>& all, const InelasticShape& storey) {
  all.push_back(
      {.quantity = {cross_symmetric_variable, "1", "ductility of the symmetric building along the width"},
       .value =
           [j = storey.along](const YieldedPoint& point) {
             return point.cross_symmetric->ductility[point.start.spring + j];
           },
       .status = cross_symmetric_status_variable});
  all.push_back(unfailing(
      {cross_symmetric_status_variable, "1",
       std::string("how the analysis of the symmetric building that moves both ways ended") + outcome_codes},
      [](const YieldedPoint& point) { return static_cast<double>(point.cross_symmetric->outcome); }));
}

}  // namespace

std::vector<InelasticVariable> inelastic_variables(const Plan& elastic, const InelasticShape& shape) {
  const std::vector<Quantity> outputs = elastic.outputs();
  const std::vector<PlanSide> sides = sides_of(elastic.two_way(), shape);

  std::vector<InelasticVariable> all;
  for (std::size_t k = 0; k < sides.size() + 2; ++k)
    all.push_back({outputs[k], [k](const YieldedPoint& point) { return point.own.peaks[k]; }, {}, k});
  for (const PlanSide& side : sides) add_side_variables(all, side);
  add_storey_variables(all, sides.size() + 2, shape.springs());
  const EdgeVariables edges = elastic.edge_variables();
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    const Quantity& output = outputs[k];
    if (output.name == edges.flexible || output.name == edges.stiff || output.name == edges.uncoupled)
      all.push_back({{"elastic_" + output.name, output.units, output.description + ", if nothing yields"},
                     {},
                     k,
                     k,
                     nullptr});
  }
  all.push_back(error_estimate("the peaks and ductilities"));
  if (elastic.two_way()) add_cross_reference(all, shape);
  return all;
}

std::vector<Quantity> storey_history_outputs(const InelasticShape& storey) {
  const std::vector<PlanSide> sides = sides_of(storey.across > 0, storey);
  std::vector<Quantity> outputs;
  outputs.reserve(2 * sides.size() + 2);
  for (const PlanSide& side : sides)
    outputs.push_back({side.prefix + "_drift", "m", "peak drift of the storey at its " + side.words});
  for (const PlanSide& side : sides) {
    outputs.push_back({side.prefix + "_edge", "m", "peak displacement of the floor's " + side.words});
    if (side.output == 1)
      outputs.insert(outputs.end(), {{"translation", "m",
                                      "peak displacement of the floor at the storey's centre of stiffness"},
                                     {"twist", "m", "peak rotation of the floor times half its width"}});
  }
  return outputs;
}

std::vector<InelasticVariable> storeyed_variables(bool two_way, const InelasticShape& storey,
                                                  const std::optional<CollapseQuery>& search) {
  const InelasticVariable fallen = unfailing(
      {"collapse_storey", "1", "the storey in which the collapse began, from 1; 0 if there was none"},
      [](const YieldedPoint& point) {
        return point.own.outcome == Outcome::collapsed ? static_cast<double>(point.own.storey + 1) : 0;
      });
  std::vector<InelasticVariable> all;
  if (search) {
    all = collapse_variables(search->curve_points);
    all.push_back(fallen);
    return all;
  }
  const std::vector<Quantity> outputs = storey_history_outputs(storey);
  const std::vector<PlanSide> sides = sides_of(two_way, storey);
  const std::size_t drifts = outputs.size() - storey.outputs();
  for (std::size_t k = 0; k < sides.size() + 2; ++k)
    all.push_back({outputs[drifts + k],
                   [k](const YieldedPoint& point) { return point.own.peaks[point.start.displacement + k]; },
                   {},
                   k});
  for (std::size_t k = 0; k < sides.size(); ++k)
    all.push_back({outputs[k],
                   [k](const YieldedPoint& point) { return point.own.peaks[point.start.drift + k]; },
                   {},
                   k});
  for (std::size_t k = 0; k < sides.size(); ++k) {
    add_side_variables(all, sides[k]);
    all.push_back(
        {{sides[k].prefix + "_residual_drift", "m", "residual drift of the storey at its " + sides[k].words},
         [k](const YieldedPoint& point) { return std::abs(point.own.residuals[point.start.drift + k]); }});
  }
  add_storey_variables(all, 0, storey.springs());
  all.push_back({{*yielding_drift_variables().uncoupled, "m",
                  "peak drift of the symmetric building's storey, which also yields"},
                 [](const YieldedPoint& point) { return point.symmetric.peaks[point.start.drift]; },
                 {},
                 0,
                 symmetric_status_variable});
  all.push_back(fallen);
  const EdgeVariables elastic = elastic_drift_variables();
  const auto add_elastic = [&](const std::string& name, const std::string& words, std::size_t k,
                               bool symmetric) {
    all.push_back(
        {{name, "m", "peak drift of " + words + ", if nothing yields"},
         [=](const YieldedPoint& point) {
           return (symmetric ? point.elastic_symmetric : point.elastic)->peaks[point.start.drift + k];
         },
         k,
         k,
         nullptr});
  };
  add_elastic(elastic.flexible, "the storey at its flexible edge", 0, false);
  add_elastic(elastic.stiff, "the storey at its stiff edge", 1, false);
  add_elastic(*elastic.uncoupled, "the symmetric building's storey", 0, true);
  all.push_back(error_estimate("the peaks and ductilities"));
  if (two_way) add_cross_reference(all, storey);
  return all;
}

std::optional<std::string> status_of(const std::vector<InelasticVariable>& variables, std::string_view name) {
  for (const InelasticVariable& known : variables)
    if (known.quantity.name == name && known.status) return known.status;
  return std::nullopt;
}

CollapseMeasures collapse_names(std::size_t curve_points) {
  CollapseMeasures names{.own = {"collapse_reduction", status_variable},
                         .symmetric = {"symmetric_collapse_reduction", symmetric_status_variable},
                         .standing = "standing_reduction",
                         .strength = strength_variable};
  for (std::size_t point = 1; point <= curve_points; ++point)
    names.curve.push_back("curve_" + std::to_string(point));
  return names;
}

std::vector<InelasticVariable> collapse_variables(std::size_t curve_points) {
  const CollapseMeasures names = collapse_names(curve_points);
  std::vector<InelasticVariable> all;
  const auto add_capacity = [&](const CollapseMeasures::Capacity& own, const std::string& building,
                                bool symmetric) {
    const auto of = [=](const YieldedPoint& point) { return symmetric ? &point.symmetric : &point.own; };
    all.push_back(
        unfailing({own.reduction, "1",
                   "least strength reduction at which " + building + " collapses; unless " + own.status +
                       " is 1, the highest at which it stood"},
                  [=](const YieldedPoint& point) { return of(point)->capacity.value().intensity; }));
    all.push_back(unfailing(
        {own.status, "1",
         "how the search ended for " + building + ": 1 collapsed, 0 never collapsed, 2 not converged"},
        [=](const YieldedPoint& point) { return static_cast<double>(of(point)->outcome); }));
  };
  add_capacity(names.own, "the building", false);
  add_capacity(names.symmetric, "the symmetric building", true);
  all.push_back(unfailing(
      {names.standing, "1", "highest strength reduction at which the building stands, below its collapse"},
      [](const YieldedPoint& point) { return point.own.capacity.value().standing; }));
  all.push_back(strength_ratio());
  all.push_back(error_estimate("the collapse reduction"));
  for (std::size_t k = 0; k < curve_points; ++k)
    all.push_back(
        unfailing({names.curve[k], "1",
                   "largest drift of an edge over the symmetric building's at yield, at " +
                       std::to_string(k + 1) + "/" + std::to_string(curve_points) + " of " + names.standing},
                  [k](const YieldedPoint& point) { return point.own.capacity.value().curve[k]; }));
  return all;
}

EdgeVariables yielding_edge_variables() {
  return {.uncoupled = symmetric_displacement, .statuses = {status_variable, symmetric_status_variable}};
}

EdgeVariables yielding_drift_variables() {
  return {"flexible_drift", "stiff_drift", "uncoupled_drift", yielding_edge_variables().statuses};
}

EdgeVariables elastic_drift_variables() {
  return {"elastic_flexible_drift", "elastic_stiff_drift", "elastic_uncoupled_drift"};
}

EdgeVariables ductility_variables() {
  return {"flexible_ductility", "stiff_ductility", symmetric_ductility, yielding_edge_variables().statuses};
}

EdgeVariables cross_ductility_variables() {
  return {"cross_flexible_ductility",
          "cross_stiff_ductility",
          cross_symmetric_variable,
          {status_variable, cross_symmetric_status_variable}};
}

EdgeVariables elastic_edge_variables(const Plan& elastic) {
  EdgeVariables names = elastic.edge_variables();
  names.flexible.insert(0, "elastic_");
  names.stiff.insert(0, "elastic_");
  if (names.uncoupled) names.uncoupled->insert(0, "elastic_");
  return names;
}

}  // namespace eccentra
