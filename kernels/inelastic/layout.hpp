#pragma once

// Where each part of a yielding system lies among its numbers; see source/state.h.

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "kernels/inelastic/system.hpp"

namespace eccentra {

/// The kernels' structs, with one double for each field.
namespace packed {

using lanes = double;
inline constexpr int head_pitch = 1;
inline constexpr int spring_pitch = 1;
#include "kernels/inelastic/source/state.h"

template <class Part>
inline constexpr std::size_t fields = sizeof(Part) / sizeof(lanes);

Law law_of(const SpringLaw& law);

}  // namespace packed

/// What a tower's rows hold besides what its shape asks for.
struct TowerParts {
  std::size_t forces = 0;  ///< Outputs of each storey.
  bool filter = false;
  bool ties = false;
};

/// The first field of each part of a row.
class PackedLayout {
 public:
  explicit PackedLayout(const InelasticShape& shape, TowerParts parts = {});

  static constexpr std::size_t storey = packed::fields<packed::Whole>;
  static std::size_t output(std::size_t k) {
    return storey + packed::fields<packed::Storey> + k * packed::fields<packed::Output>;
  }
  /// Of one floor, whose shapes follow its last mode.
  std::size_t mode(std::size_t m) const {
    return output(plan_[ECC_PLAN_OUTPUTS]) + m * packed::fields<packed::Mode>;
  }
  /// Of a tower.
  std::size_t floor() const { return mode(0); }
  /// In its storey's row. Where a storey has fewer springs of a rule than another, the rest are idle.
  std::size_t spring(std::size_t j) const { return springs_[j]; }
  /// Every place for a spring in a row.
  const std::vector<std::pair<std::size_t, Hysteresis>>& slots() const { return slots_; }

  /// The fields before the matrices, which no step changes.
  std::size_t changing() const { return plan_[ECC_PLAN_DAMPING]; }
  std::size_t numbers() const { return plan_[ECC_PLAN_NUMBERS]; }

  /// As the kernels read it.
  const std::vector<std::uint32_t>& plan() const { return plan_; }

 private:
  std::vector<std::pair<std::size_t, Hysteresis>> slots_;
  std::vector<std::size_t> springs_;
  std::vector<std::uint32_t> plan_;
};

}  // namespace eccentra
