#pragma once

#include "engine/models/family.hpp"
#include "engine/models/grid_point.hpp"

namespace eccentra {

/// A family whose structures all have the same few modes. There can be billions of them, so their modes are
/// in closed form, and no Building is assembled.
class SingleStorey : public Family {
 public:
  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const final;

 protected:
  using Family::Family;

 private:
  /// Over all components: the first component drives the first half, and a second the rest.
  virtual std::size_t modes() const = 0;

  /// @param frequency  Receives each mode's frequency, as a multiple of 2 pi / period.
  /// @param weight     Receives [output][mode].
  virtual void modal_form(const GridPoint& point, std::span<double> frequency,
                          std::span<double> weight) const = 0;
};

/// The two modes of a storey that is eccentric across the shaking only, in closed form. Lengths are in
/// half-widths, and the outputs are the flexible edge, the stiff edge, the centre of stiffness and the twist.
/// @param inertia    About the centre of stiffness, over the mass.
/// @param torsional  Stiffness about that centre, over the lateral stiffness.
/// @param arm        From that centre to the flexible edge.
void one_way_modal_form(double eccentricity, double inertia, double torsional, double arm,
                        std::span<double> frequency, std::span<double> weight);

}  // namespace eccentra
