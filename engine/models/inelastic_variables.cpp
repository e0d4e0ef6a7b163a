#include "engine/models/inelastic_variables.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <string>

namespace eccentra {
namespace {

constexpr const char* symmetric_displacement = "uncoupled_displacement";
constexpr const char* symmetric_ductility = "symmetric_ductility";

/// An edge of the plan, and the outermost element on that side.
struct PlanSide {
  std::string prefix;
  std::string words;
  std::size_t output;
  std::size_t spring;
};

void add_side_variables(std::vector<InelasticVariable>& all, const PlanSide& side) {
  all.push_back({{side.prefix + "_ductility", "1", "ductility of the outermost element at the " + side.words},
                 [j = side.spring](const YieldedPoint& point) { return point.own.ductility[j]; }});
  all.push_back({{side.prefix + "_residual", "m", "residual displacement of the " + side.words},
                 [k = side.output](const YieldedPoint& point) { return std::abs(point.own.residuals[k]); }});
  all.push_back(
      {{side.prefix + "_energy", "J/kg", "hysteretic energy of the outermost element at the " + side.words},
       [j = side.spring](const YieldedPoint& point) { return point.own.dissipated[j]; }});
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
        return std::max(point.own.error_estimate, point.symmetric.error_estimate);
      });
}

/// @param symmetric  As InelasticVariable::before_yield.
void add_storey_variables(std::vector<InelasticVariable>& all, std::size_t symmetric) {
  const std::string codes = ": 0 sound, 1 collapsed, 2 not converged";
  const auto add = [&](const char* status, Quantity quantity, double (*value)(const YieldedPoint&)) {
    all.push_back({.quantity = std::move(quantity), .value = value, .status = status});
  };
  add(status_variable, {"hysteretic_energy", "J/kg", "hysteretic energy of all the elements"},
      [](const auto& point) {
        return std::accumulate(point.own.dissipated.begin(), point.own.dissipated.end(), 0.0);
      });
  all.push_back(strength_ratio());
  add(nullptr, {status_variable, "1", "how the analysis ended" + codes},
      [](const auto& point) { return static_cast<double>(point.own.outcome); });
  add(symmetric_status_variable,
      {symmetric_displacement, "m", "peak displacement of the symmetric building, which also yields"},
      [](const auto& point) { return point.symmetric.peaks.front(); });
  all.back().before_yield = symmetric;
  add(symmetric_status_variable, {symmetric_ductility, "1", "ductility of the symmetric building"},
      [](const auto& point) { return point.symmetric.ductility.front(); });
  add(nullptr, {symmetric_status_variable, "1", "how the symmetric building's analysis ended" + codes},
      [](const auto& point) { return static_cast<double>(point.symmetric.outcome); });
}

}  // namespace

std::vector<InelasticVariable> inelastic_variables(const Plan& elastic, const InelasticShape& shape) {
  const std::vector<Quantity> outputs = elastic.outputs();
  std::vector<PlanSide> sides{{"flexible", "flexible edge", 0, shape.along - 1},
                              {"stiff", "stiff edge", 1, 0}};
  if (elastic.two_way())
    sides.insert(sides.end(), {{"cross_flexible", "flexible end", 4, shape.springs() - 1},
                               {"cross_stiff", "stiff end", 5, shape.along}});

  std::vector<InelasticVariable> all;
  for (std::size_t k = 0; k < sides.size() + 2; ++k)
    all.push_back({outputs[k], [k](const YieldedPoint& point) { return point.own.peaks[k]; }, {}, k});
  for (const PlanSide& side : sides) add_side_variables(all, side);
  add_storey_variables(all, sides.size() + 2);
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
  return all;
}

CollapseMeasures collapse_measures(std::size_t curve_points) {
  CollapseMeasures names{.own = {"collapse_reduction", status_variable},
                         .symmetric = {"symmetric_collapse_reduction", symmetric_status_variable},
                         .standing = "standing_reduction",
                         .strength = strength_variable};
  for (std::size_t point = 1; point <= curve_points; ++point)
    names.curve.push_back("curve_" + std::to_string(point));
  return names;
}

std::vector<InelasticVariable> collapse_variables(std::size_t curve_points) {
  const CollapseMeasures names = collapse_measures(curve_points);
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

EdgeVariables ductility_variables() {
  return {"flexible_ductility", "stiff_ductility", symmetric_ductility, yielding_edge_variables().statuses};
}

EdgeVariables elastic_edge_variables(const Plan& elastic) {
  EdgeVariables names = elastic.edge_variables();
  names.flexible.insert(0, "elastic_");
  names.stiff.insert(0, "elastic_");
  if (names.uncoupled) names.uncoupled->insert(0, "elastic_");
  return names;
}

}  // namespace eccentra
