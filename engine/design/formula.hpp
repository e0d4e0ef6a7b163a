#pragma once

#include <memory>
#include <string>

namespace eccentra {

/// The building at which a formula is evaluated.
struct BuildingPoint {
  double eccentricity = 0;     ///< e, in radii (e_r).
  double frequency_ratio = 1;  ///< Rf.
  double period = 1;           ///< T [s].
};

/// An arithmetic expression in e, Rf and T. Copies share one parser, so one thread at a time may use them.
class Formula {
 public:
  /// @throws InputError that points at the place, if the text does not parse.
  explicit Formula(const std::string& text);

  const std::string& text() const;
  bool uses_period() const;

  /// @throws InputError if the value is not finite.
  double operator()(const BuildingPoint& point) const;

 private:
  struct Parsed;
  std::shared_ptr<Parsed> parsed_;
};

}  // namespace eccentra
