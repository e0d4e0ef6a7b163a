#pragma once

// What a campaign of yielding structures stores.

#include <functional>
#include <optional>
#include <vector>

#include "engine/models/plan.hpp"
#include "kernels/inelastic/system.hpp"

namespace eccentra {

inline constexpr const char* status_variable = "status";
inline constexpr const char* symmetric_status_variable = "symmetric_status";
inline constexpr const char* estimate_variable = "error_estimate";
inline constexpr const char* strength_variable = "strength_ratio";
inline constexpr const char* cross_symmetric_variable = "cross_symmetric_ductility";
inline constexpr const char* cross_symmetric_status_variable = "cross_symmetric_status";

/// Whether a variable is of the symmetric building that moves along x too. That is a further analysis, so a
/// campaign stores these only on request.
inline bool is_cross_reference(std::string_view name) {
  return name == cross_symmetric_variable || name == cross_symmetric_status_variable;
}

/// One point of a grid, solved.
struct YieldedPoint {
  const InelasticResponse& own;
  const InelasticResponse& symmetric;
  double strength_ratio;

  /// Where the point's storey starts in the lists of a response.
  struct Start {
    std::size_t drift = 0;
    std::size_t displacement = 0;
    std::size_t spring = 0;
  } start;
  const InelasticResponse* elastic =
      nullptr;  ///< Of a tall building, and its symmetric one, if nothing yields.
  const InelasticResponse* elastic_symmetric = nullptr;
  const InelasticResponse* cross_symmetric = nullptr;  ///< Of the symmetric building that moves both ways.
};

struct InelasticVariable {
  Quantity quantity;
  std::function<double(const YieldedPoint&)> value;  ///< Empty if the next member is set.
  std::optional<std::size_t> elastic_output;         ///< Its position among the elastic plan's outputs.
  /// The elastic plan's output that it equals until something yields; one past the last for the symmetric
  /// building's displacement, if that is not among them.
  std::optional<std::size_t> before_yield;
  const char* status = status_variable;  ///< Holds the outcome of its analysis; null if that cannot fail.
};

std::vector<InelasticVariable> inelastic_variables(const Plan& elastic, const InelasticShape& shape);

/// Those of one storey of many. All have a `value`, and for them `elastic_output` and `before_yield` only say
/// whether they need an elastic building, and whether they are peaks.
std::vector<InelasticVariable> storeyed_variables(bool two_way, const InelasticShape& storey,
                                                  const std::optional<CollapseQuery>& search);

/// The outputs of such a storey, in the kernels' order.
std::vector<Quantity> storey_history_outputs(const InelasticShape& storey);

/// As Model::outcome_of().
std::optional<std::string> status_of(const std::vector<InelasticVariable>& variables, std::string_view name);

/// Those of a search for collapse.
std::vector<InelasticVariable> collapse_variables(std::size_t curve_points);

/// Their names.
CollapseMeasures collapse_names(std::size_t curve_points);

/// The edges' displacements, over that of the symmetric building.
EdgeVariables yielding_edge_variables();

/// The outer elements' ductilities, over that of the symmetric building.
EdgeVariables ductility_variables();

/// The same for the cross elements, over that of the symmetric building along x.
EdgeVariables cross_ductility_variables();

/// The edges' displacements if nothing yields.
EdgeVariables elastic_edge_variables(const Plan& elastic);

/// The same two for a storey's drifts.
EdgeVariables yielding_drift_variables();
EdgeVariables elastic_drift_variables();

}  // namespace eccentra
