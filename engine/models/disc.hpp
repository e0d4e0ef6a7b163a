#pragma once

#include "engine/models/single_storey.hpp"

namespace eccentra {

/// Chandler and Hutchinson's single storey: a rigid disc of radius r whose mass centre lies e_r r from its
/// centre of stiffness. The unknowns are the translation v and the twist r theta at the centre of stiffness:
///
///     M = [[1, e_r], [e_r, 1/2]],   K = (2 pi / T)^2 diag(1, R_f^2 / 2),   load = -M [1, 0]' a_g.
class Disc final : public SingleStorey {
 public:
  explicit Disc(const FamilySetup& setup);

  void complete(Grid& grid) const override;
  Section section(const Grid& grid, std::size_t index) const override;

 private:
  void validate_own(const Axis& axis, const Warn& warn) const override;
  RectangularStorey designed_at(const GridPoint& point) const override;
  void modal_form(const GridPoint& point, bool turns, std::span<double> frequency,
                  std::span<double> weight) const override;
};

}  // namespace eccentra
