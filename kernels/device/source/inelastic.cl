// Yielding systems, one to a thread. The arithmetic is that of kernels/inelastic/source, which the CPU runs
// too.

// clang-format off
#include "kernels/device/source/one_lane.cl"
#include "kernels/inelastic/source/state.h"
#include "kernels/inelastic/source/rule_table.h"
#include "kernels/inelastic/source/rule_parts.h"
#include "hysteresis_rules.h"
#include "kernels/inelastic/source/spring.h"
#include "kernels/inelastic/source/step.h"
// clang-format on

// Of one floor.
struct Head {
  struct Whole whole;
  struct Mode modes[freedoms];
  struct Storey storey;
  struct Output outputs[2 * freedoms];
  struct Field shapes[freedoms * freedoms];
};
enum { head_fields = sizeof(struct Head) / sizeof(real) };

// Takes steps [first, last), counted from where each group stood when it came. The systems wait in `results`
// between launches.
KERNEL inelastic(ARGUMENTS) {
  GLOBAL const unsigned* group = groups + GROUP * ECC_YIELD_FIELDS;
  const struct Scheme scheme = {group[ECC_YIELD_SAMPLES],   group[ECC_YIELD_SUBSTEPS],
                                group[ECC_YIELD_EXACT] > 0, group[ECC_YIELD_COUPLED] > 0,
                                group[ECC_YIELD_TURNS] > 0, groups + group[ECC_YIELD_PLAN]};
  GLOBAL real* held = results + (size_t)GROUP * scheme.plan[ECC_PLAN_NUMBERS] * ECC_LANES + LANE;
  GLOBAL struct Spring* springs = (GLOBAL struct Spring*)(held + scheme.plan[ECC_PLAN_HEAD] * ECC_LANES);
#if ECC_STOREYS
  GLOBAL struct Whole* whole = (GLOBAL struct Whole*)held;
#else
  union {
    struct Head parts;
    real fields[head_fields];
  } head;
  struct Whole* whole = &head.parts.whole;
  UNROLL for (unsigned f = 0; f < head_fields; ++f) head.fields[f] = held[f * ECC_LANES];
#endif
  const unsigned steps = (unsigned)*whole->steps;
  first += group[ECC_YIELD_TAKEN];
  last += group[ECC_YIELD_TAKEN];
  if (first >= steps || *whole->stop != 0) return;

  take_steps(whole, springs, scheme, ground + group[ECC_YIELD_GROUND], first, last < steps ? last : steps);
#if !ECC_STOREYS
  UNROLL for (unsigned f = 0; f < head_fields; ++f) held[f * ECC_LANES] = head.fields[f];
#endif
}
