#pragma once

// What one pass foretells of the next: when all falls calm, and about how high each peak is. The next pass
// can then end early and pass over the lower peaks. If the forecast comes true, that changes no value.

#include <cmath>
#include <span>

#include "kernels/inelastic/system.hpp"

namespace eccentra {

struct Forecast {
  const InelasticResponse* earlier = nullptr;  ///< Null if nothing is foretold.
  double end = HUGE_VAL;                       ///< [s]

  /// What each of some values is taken to pass, with the lowest that is worth foretelling.
  class Lows {
   public:
    explicit Lows(std::span<const double> earlier);
    double operator[](std::size_t k) const;

   private:
    std::span<const double> earlier_;
    double least_ = 0;
  };

  Lows peaks() const { return Lows(earlier != nullptr ? earlier->peaks : std::span<const double>()); }
  Lows ductilities() const {
    return Lows(earlier != nullptr ? earlier->ductility : std::span<const double>());
  }

  /// @param calm_from  As YieldingTask has it.
  bool came_true(const InelasticSystem& system, const InelasticResponse& found, double calm_from) const;
};

/// @param earlier  Must outlive the forecast.
Forecast forecast_from(const InelasticShape& shape, const InelasticSystem& system,
                       const InelasticResponse& earlier, double calm_from);

}  // namespace eccentra
