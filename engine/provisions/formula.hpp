#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/mechanics/section.hpp"

namespace eccentra {

/// The building at which a formula is evaluated.
struct BuildingPoint {
  double eccentricity = 0;     ///< e, in radii (e_r).
  double frequency_ratio = 1;  ///< Rf.
  double period = 1;           ///< T [s].
  /// Absent for a disc. If present, formulas take e and Rf from it, and the two above only name the point.
  std::optional<Section> section;

  Section storey() const { return section.value_or(disc_section(eccentricity, frequency_ratio)); }
};

/// An arithmetic expression in e, Rf, T and the measures of a storey that docs/reference/provisions.md lists.
/// Copies share one parser, so one thread at a time may use them.
class Formula {
 public:
  /// @throws InputError that points at the place, if the text does not parse.
  explicit Formula(const std::string& text);

  using Function = std::function<double(const std::vector<double>&)>;

  /// A formula that is code. `function` is called with the values of `variables`, and `title` is its text.
  /// @throws InputError if a variable is unknown.
  Formula(const std::string& title, const std::vector<std::string>& variables, Function function);

  const std::string& text() const;
  bool uses_period() const;

  /// The values at a point of the variables that it uses. Where they are equal, so is the formula.
  std::vector<double> inputs(const BuildingPoint& point) const;

  /// @throws InputError if the value is not finite.
  double operator()(const BuildingPoint& point) const;

 private:
  struct Parsed;
  std::shared_ptr<Parsed> parsed_;
};

}  // namespace eccentra
