#pragma once

// What a campaign of yielding structures stores.

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "engine/models/description.hpp"
#include "kernels/inelastic/system.hpp"

namespace eccentra {

inline constexpr const char* estimate_variable = "error_estimate";

/// One point of a grid, solved.
struct YieldedPoint {
  /// The buildings that it may need. The last is the symmetric one that moves along x too.
  enum Building : std::size_t { own, symmetric, elastic, elastic_symmetric, cross_symmetric, count };

  std::span<const InelasticResponse> responses;
  std::array<std::size_t, count> places;  ///< That of one which was not needed is its own.
  double strength_ratio;
  // Where its storey starts in the lists of a response.
  std::size_t drift;
  std::size_t displacement;
  std::size_t spring;

  const InelasticResponse& operator[](Building which) const { return responses[places[which]]; }
};

struct InelasticVariable : Variable {
  /// If it is empty, the elastic kernels give `before_yield` in its place.
  std::function<double(const YieldedPoint&)> value;
  std::vector<YieldedPoint::Building> needs{YieldedPoint::own, YieldedPoint::symmetric};
};

/// The variables of a campaign of peaks. It also sets the statuses and the measures in `about`.
/// @param from  The elastic family that it builds on.
std::vector<InelasticVariable> describe_peaks(Description& about, const Description& from,
                                              const InelasticShape& storey, bool tall);

/// The same for a search for collapse.
std::vector<InelasticVariable> describe_search(Description& about, const CollapseQuery& search, bool tall);

/// The displacements and drifts of a storey that a history shows, in the kernels' order.
std::vector<Quantity> history_outputs(const Description& elastic, const InelasticShape& storey, bool tall);

/// The cross elements' ductilities, over that of the symmetric building along x. That is a further analysis,
/// so it is stored only on request.
EdgeVariables cross_ductility_variables();

}  // namespace eccentra
