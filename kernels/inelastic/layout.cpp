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

PackedLayout::PackedLayout(const InelasticShape& shape)
    : first_storey_(mode(shape.unknowns())),
      storey_fields_(packed::fields<packed::Storey> +
                     shape.storey_outputs() * packed::fields<packed::Output> +
                     shape.unknowns() * shape.freedoms()),
      plan_(ECC_PLAN_FIELDS) {
  const std::size_t head = storey(shape.storeys());
  std::size_t next = head;
  std::size_t memory = 0;
  for (std::size_t s = 0; s < shape.storeys(); ++s) {
    plan_.push_back(static_cast<std::uint32_t>(shape.first_spring(s + 1) - shape.first_spring(s)));
    for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j) {
      const HysteresisRule& rule = shape.rule(j);
      plan_.push_back(static_cast<std::uint32_t>(rule.hysteresis));
      springs_.push_back(next);
      next += packed::fields<packed::Spring> + rule.memory;
      memory = std::max(memory, rule.memory);
      if (rule.deteriorates) plan_[ECC_PLAN_FAILS] = 1;
    }
  }
  const auto set = [&](std::size_t field, std::size_t value) {
    plan_[field] = static_cast<std::uint32_t>(value);
  };
  set(ECC_PLAN_STOREYS, shape.storeys());
  set(ECC_PLAN_DRIFTS, shape.tall ? shape.tall->drifts : shape.storey_outputs());
  set(ECC_PLAN_OUTPUTS, shape.storey_outputs());
  set(ECC_PLAN_HEAD, head);
  set(ECC_PLAN_SCRATCH, next - head);
  set(ECC_PLAN_NUMBERS, next + memory);
}

}  // namespace eccentra
