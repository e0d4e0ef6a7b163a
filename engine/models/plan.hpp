#pragma once

#include <array>

#include "engine/models/shape_axes.hpp"
#include "engine/models/single_storey.hpp"

namespace eccentra {

/// One rectangular storey. It has the disc's two modes and four outputs, unless it is eccentric or shaken in
/// both directions; then it has three modes, and outputs for the other two edges as well.
class Plan : public SingleStorey {
 public:
  /// @param further_axes  Those of a model that builds on this one.
  explicit Plan(const ModelSetup& setup, const std::vector<AxisRule>& further_axes = {});

  static std::vector<OptionRule> option_rules();

  std::string kind() const override { return "plan"; }
  void complete(Grid& grid) const override;
  std::size_t components() const override { return components_; }
  std::vector<Quantity> outputs() const override;
  EdgeVariables edge_variables() const override;

  /// Whether the floor can move along x.
  bool two_way() const { return two_way_; }

  /// As its designer takes it to be.
  RectangularStorey storey(std::span<const double> point) const;

  /// With its mass centre where it really is.
  RectangularStorey as_built(std::span<const double> point) const;

  /// The direction in plan of each component of the motion. At an angle of 0 the first is along y and the
  /// second along x, and the angle turns both anticlockwise.
  std::array<PlanVector, 2> incidence(std::span<const double> point) const;

 protected:
  void validate_own(const Axis& axis, const Warn& warn) const override;

 private:
  Section section_at(std::span<const double> point) const override;
  PlanShape shape(std::span<const double> point) const;
  std::size_t modes() const override;
  void modal_form(std::span<const double> point, std::span<double> frequency,
                  std::span<double> weight) const override;

  PlanConventions conventions_;
  std::size_t components_;
  AxisReader eccentricity_ = reader("eccentricity");
  AxisReader frequency_ratio_ = reader("frequency_ratio");
  AxisReader aspect_ratio_ = reader("aspect_ratio");
  AxisReader cross_eccentricity_ = reader("cross_eccentricity");
  AxisReader stiffness_ratio_ = reader("stiffness_ratio");
  AxisReader angle_ = reader("angle");
  AxisReader mass_shift_ = reader("mass_shift");
  AxisReader cross_mass_shift_ = reader("cross_mass_shift");
  bool two_way_;
};

}  // namespace eccentra
