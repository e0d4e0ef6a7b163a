// What kernels/inelastic/source needs, where each thread has one floor on its own, or one storey of a tower.
// The general variant has three coordinates to a storey. A thread keeps the head of a floor to itself; all
// else stays in `results`.

typedef real lanes;
typedef bool test;
enum {
  freedoms = 2 + ECC_GENERAL,
  tall = ECC_TOWER,
  spring_pitch = ECC_LANES,
  head_pitch = tall ? ECC_LANES : 1
};

#undef HEAD
#undef FEW_UNROLLED
#if ECC_TOWER
#define HEAD GLOBAL
#define FEW_UNROLLED
#else
#define HEAD
#define FEW_UNROLLED UNROLL
#endif

FUNCTION real spread(real value) { return value; }
FUNCTION real choose(bool condition, real yes, real no) { return condition ? yes : no; }
FUNCTION bool both(bool one, bool other) { return one && other; }
FUNCTION bool either(bool one, bool other) { return one || other; }
FUNCTION bool unless(bool one, bool other) { return one && !other; }
FUNCTION bool any_lane(bool condition) { return condition; }

// clang-format off
#include "kernels/inelastic/source/state.h"
#include "kernels/inelastic/source/rule_table.h"
#include "kernels/inelastic/source/rule_parts.h"
#include "hysteresis_rules.h"
#include "kernels/inelastic/source/spring.h"
#include "kernels/inelastic/source/storey_step.h"
// clang-format on

// Frames always take exact steps, but PoCL miscompiles their kernel if it can tell.
FUNCTION struct Scheme scheme_of(GLOBAL const unsigned* groups, bool plain, bool framed) {
  GLOBAL const unsigned* group = groups + GROUP * ECC_YIELD_FIELDS;
  const struct Scheme scheme = {group[ECC_YIELD_SAMPLES],
                                group[ECC_YIELD_SUBSTEPS],
                                plain || group[ECC_YIELD_EXACT] > 0,
                                !plain && group[ECC_YIELD_COUPLED] > 0,
                                group[ECC_YIELD_TURNS] > 0,
                                groups + group[ECC_YIELD_PLAN],
                                plain,
                                framed};
  return scheme;
}
