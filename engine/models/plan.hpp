#pragma once

#include "engine/models/single_storey.hpp"

namespace eccentra {

/// One rectangular storey. It has the disc's two modes and four outputs, unless it is eccentric or shaken in
/// both directions; then it has three modes, and outputs for the other two edges as well.
class Plan final : public SingleStorey {
 public:
  explicit Plan(const FamilySetup& setup);

  void complete(Grid& grid) const override;
  Section section(const Grid& grid, std::size_t index) const override;

 private:
  void validate_own(const Axis& axis, const Warn& warn) const override;
  RectangularStorey designed_at(const GridPoint& point) const override;
};

}  // namespace eccentra
