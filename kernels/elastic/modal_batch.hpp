#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace eccentra {

/// Linear systems of one shape, each reduced to modes and weights.
///
/// Mode m obeys q'' + 2 damping frequency q' + frequency^2 q = -a_g(t), and output k is the sum over m of
/// weight[k][m] q_m.
struct ModalBatch {
  std::size_t modes = 0;
  std::size_t outputs = 0;
  std::vector<double> frequency;  ///< [system][mode], rad/s
  std::vector<double> damping;    ///< [system][mode], fraction of critical, in [0, 1)
  std::vector<double> weight;     ///< [system][output][mode]

  /// [mode]: which component of the motion, from 0, is each mode's a_g. Empty if the first drives them all.
  std::vector<std::uint8_t> component;

  std::size_t component_of(std::size_t mode) const { return mode < component.size() ? component[mode] : 0; }

  /// How many components a motion needs to drive these systems.
  std::size_t components() const;

  std::size_t size() const { return modes == 0 ? 0 : frequency.size() / modes; }

  /// Adds a copy of one system of a batch of the same shape.
  void append(const ModalBatch& other, std::size_t system);
};

}  // namespace eccentra
