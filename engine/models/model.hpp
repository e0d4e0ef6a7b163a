#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/models/grid.hpp"
#include "kernels/modal_batch.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// A family of linear structures, one for each point of a grid.
class Model {
 public:
  virtual ~Model() = default;

  /// Its name in a campaign file.
  virtual std::string kind() const = 0;

  /// The axes that a grid must have, in order: damping, period, then the model's own.
  std::vector<Quantity> axes() const;

  /// Checks the values of one of those axes.
  /// @throws InputError with the cause and the cure; the caller knows the place.
  void validate(const Axis& axis, const Warn& warn) const;

  /// The responses whose peaks are computed, in the order of a batch's outputs.
  virtual std::vector<Quantity> outputs() const = 0;

  /// The modes and weights of systems [first, first + count) of a valid grid. Every frequency is inversely
  /// proportional to the period, and the highest and the lowest occur at corners of the grid.
  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const;

 private:
  virtual std::vector<Quantity> own_axes() const = 0;
  virtual void validate_own(const Axis& axis, const Warn& warn) const = 0;
  virtual std::size_t modes() const = 0;

  /// @param point      The values of the model's own axes.
  /// @param frequency  Receives each mode's frequency, as a multiple of 2 pi / period.
  /// @param weight     Receives [output][mode].
  virtual void modal_form(std::span<const double> point, std::span<double> frequency,
                          std::span<double> weight) const = 0;
};

/// @throws InputError if no model has that name.
std::shared_ptr<const Model> make_model(std::string_view kind);

/// Checks that hold wherever a damping ratio or a period is given.
/// @throws InputError with the cause and the cure.
void validate_damping(double damping);
void validate_period(double period);

}  // namespace eccentra
