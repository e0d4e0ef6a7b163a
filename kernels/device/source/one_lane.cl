// What kernels/inelastic/source needs, where each thread has one system. The general variant has three
// coordinates to a storey. A thread keeps the head of one floor to itself; all else stays in `results`.

typedef real lanes;
typedef bool test;
enum {
  freedoms = 2 + ECC_GENERAL,
  tall = ECC_STOREYS,
  spring_pitch = ECC_LANES,
  head_pitch = tall ? ECC_LANES : 1
};

#undef HEAD
#undef FEW_UNROLLED
#if ECC_STOREYS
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
