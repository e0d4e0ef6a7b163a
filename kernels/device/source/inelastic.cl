// Yielding floors, one to a thread. The arithmetic is that of kernels/inelastic/source, which the CPU runs
// too.

#define ECC_TOWER 0
// clang-format off
#include "kernels/device/source/one_lane.cl"
#include "kernels/inelastic/source/floor_step.h"
// clang-format on
#undef ECC_TOWER

struct Head {
  struct Whole whole;
  struct Storey storey;
  struct Output outputs[2 * freedoms];
  struct Mode modes[freedoms];
  struct Field shapes[freedoms * freedoms];
};
enum { head_fields = sizeof(struct Head) / sizeof(real) };

// Takes steps [first, last), counted from where each group stood when it came. The systems wait in `results`
// between launches.
KERNEL inelastic(ARGUMENTS) {
  GLOBAL const unsigned* group = groups + GROUP * ECC_YIELD_FIELDS;
  GLOBAL real* held = results + (size_t)group[ECC_YIELD_STATE] * ECC_LANES + LANE;
  union {
    struct Head parts;
    real fields[head_fields];
  } head;
  struct Whole* whole = &head.parts.whole;
  UNROLL for (unsigned f = 0; f < head_fields; ++f) head.fields[f] = held[f * ECC_LANES];
  const unsigned steps = (unsigned)*whole->steps;
  first += group[ECC_YIELD_TAKEN];
  last += group[ECC_YIELD_TAKEN];
  if (first >= steps || *whole->stop != 0) return;

  take_steps(whole, (GLOBAL struct Spring*)(held + head_fields * ECC_LANES), scheme_of(groups, false, false),
             ground + group[ECC_YIELD_GROUND], first, last < steps ? last : steps);
  UNROLL for (unsigned f = 0; f < head_fields; ++f) held[f * ECC_LANES] = head.fields[f];
}
