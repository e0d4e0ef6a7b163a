#pragma once

#include "engine/models/model.hpp"

namespace eccentra {

/// A model whose structures all have the same few modes, found afresh at each point.
class SingleStorey : public Model {
 public:
  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const final;
  Section section(const Grid& grid, std::size_t index) const final;

 protected:
  using Model::Model;

 private:
  virtual Section section_at(std::span<const double> point) const = 0;

  /// Over all components: the first component drives the first half, and a second the rest.
  virtual std::size_t modes() const = 0;

  /// @param frequency  Receives each mode's frequency, as a multiple of 2 pi / period.
  /// @param weight     Receives [output][mode].
  virtual void modal_form(std::span<const double> point, std::span<double> frequency,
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
