#include "kernels/inelastic/layout.hpp"

#include <algorithm>

namespace eccentra {

packed::Law packed::law_of(const SpringLaw& law) {
  const Deterioration& own = law.deterioration;
  return {{law.degradation},  {own.capping},
          {own.post_capping}, {own.residual},
          {own.ultimate},     {{own.capacity[0]}, {own.capacity[1]}, {own.capacity[2]}, {own.capacity[3]}},
          {own.exponent}};
}

PackedLayout::PackedLayout(const InelasticShape& shape, TowerParts parts)
    : springs_(shape.springs()), plan_(ECC_PLAN_FIELDS) {
  const auto set = [&](std::size_t field, std::size_t value) {
    plan_[field] = static_cast<std::uint32_t>(value);
  };
  set(ECC_PLAN_STOREYS, shape.storeys());
  set(ECC_PLAN_DRIFTS, shape.tall ? shape.tall->drifts : shape.storey_outputs());
  set(ECC_PLAN_MOTIONS, shape.storey_outputs());
  set(ECC_PLAN_OUTPUTS, shape.storey_outputs() + parts.forces);
  const std::size_t square = shape.freedoms() * shape.freedoms();
  const std::size_t head =
      shape.tall ? floor() + packed::fields<packed::Floor> : mode(shape.freedoms()) + square;
  set(ECC_PLAN_HEAD, head);

  std::size_t next = head;
  std::size_t memory = 0;
  for (const HysteresisRule& rule : hysteresis_rules)
    for (std::size_t s = 0, first = slots_.size(); s < shape.storeys(); ++s)
      for (std::size_t j = shape.first_spring(s), slot = first; j < shape.first_spring(s + 1); ++j) {
        if (shape.rule(j).hysteresis != rule.hysteresis) continue;
        if (slot == slots_.size()) {
          slots_.emplace_back(next, rule.hysteresis);
          plan_.push_back(static_cast<std::uint32_t>(rule.hysteresis));
          next += packed::fields<packed::Spring> + rule.memory;
          memory = std::max(memory, rule.memory);
          if (rule.deteriorates) set(ECC_PLAN_FAILS, 1);
        }
        springs_[j] = slots_[slot++].first;
      }
  set(ECC_PLAN_SPRINGS, slots_.size());
  set(ECC_PLAN_SCRATCH, next - head);
  set(ECC_PLAN_DAMPING, next += memory);

  const std::size_t matrix = shape.tall ? shape.storeys() * square : 0;
  if (parts.filter) set(ECC_PLAN_FILTER, next += matrix);
  if (parts.ties) set(ECC_PLAN_TIES, next += matrix);
  set(ECC_PLAN_NUMBERS, next + matrix);
}

}  // namespace eccentra
