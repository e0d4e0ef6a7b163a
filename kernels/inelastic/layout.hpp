#pragma once

// Where each part of a yielding system lies among its numbers; see source/state.h.

#include <cstddef>
#include <cstdint>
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

/// The first field of each part.
class PackedLayout {
 public:
  explicit PackedLayout(const InelasticShape& shape);

  static std::size_t mode(std::size_t m) {
    return packed::fields<packed::Whole> + m * packed::fields<packed::Mode>;
  }
  std::size_t storey(std::size_t s) const { return first_storey_ + s * storey_fields_; }
  /// The storey's shapes follow its last output.
  std::size_t output(std::size_t s, std::size_t k) const {
    return storey(s) + packed::fields<packed::Storey> + k * packed::fields<packed::Output>;
  }
  std::size_t spring(std::size_t j) const { return springs_[j]; }
  std::size_t numbers() const { return plan_[ECC_PLAN_NUMBERS]; }

  /// As the kernels read it.
  const std::vector<std::uint32_t>& plan() const { return plan_; }

 private:
  std::size_t first_storey_;
  std::size_t storey_fields_;
  std::vector<std::size_t> springs_;
  std::vector<std::uint32_t> plan_;
};

}  // namespace eccentra
