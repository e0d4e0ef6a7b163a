// The constants and the state of a yielding system, as the kernels hold them. This file is C++, CUDA and
// OpenCL C at once. Whoever includes it first defines `lanes`, which is one number or a SIMD vector with a
// system in each lane, and the pitches. Every field is an array of which a system owns the first entry, so
// that on a device the threads' values can lie side by side.
//
// The unit of time is the step, and the unit of acceleration is the ground's peak. A system is a set of modes
// of unit mass. They are loaded by the ground, and by the plastic force, by which the springs fall short of
// elastic ones.
//
// In memory come first the Whole, and each Mode. Then each Storey, with its Outputs and then a Field for each
// mode and coordinate. That much is the head. Then come the Springs, each followed by its rule's memory, and
// last is room for a copy of one such memory.

#ifndef ECCENTRA_INELASTIC_LAYOUT
#define ECCENTRA_INELASTIC_LAYOUT

#define ECC_MOST_ITERATIONS 1000

// On a device, `groups` is [group][field] in unsigned integers, and then the plan that they
// share. `ground` holds each motion's steps, and `results` is [group][field][lane].
#define ECC_YIELD_GROUND 0  // offset in `ground`
#define ECC_YIELD_SAMPLES 1
#define ECC_YIELD_SUBSTEPS 2
#define ECC_YIELD_EXACT 3
#define ECC_YIELD_COUPLED 4
#define ECC_YIELD_PLAN 5   // offset in `groups`
#define ECC_YIELD_TAKEN 6  // the steps that its systems had taken when they came to the device
#define ECC_YIELD_TURNS 7
#define ECC_YIELD_FIELDS 8

// A plan starts with these. Then, for each storey, come its number of springs and the rule of each.
#define ECC_PLAN_STOREYS 0
#define ECC_PLAN_DRIFTS \
  1  // of a storey's outputs, the first so many follow its drift, and the rest its floor
#define ECC_PLAN_OUTPUTS 2  // of a storey
#define ECC_PLAN_FAILS 3    // whether any spring can fail
#define ECC_PLAN_SCRATCH 4  // fields from the first spring to the copy of a memory
#define ECC_PLAN_NUMBERS 5  // the fields of a system
#define ECC_PLAN_HEAD 6     // those of its head
#define ECC_PLAN_FIELDS 7

#endif

struct Field {
  lanes value[head_pitch];
};

struct Whole {
  lanes steps[head_pitch];      // in all
  lanes threshold[head_pitch];  // iteration ends when the plastic force changes by no more
  lanes ductility_limit[head_pitch];
  lanes pace[head_pitch];          // steps in a radian of the slowest mode
  lanes falling_flow[head_pitch];  // a spring with more may be too soft to bear its share of the weight

  lanes fell_at[head_pitch];  // the last step in which one had
  lanes stop[head_pitch];     // the number of the storey that collapsed, from 1; or -1 if iteration stalled
  lanes closest[head_pitch];  // that any spring has come to a jump of its rule
  lanes margin[head_pitch];   // the same, when a peak was last approached
};

struct Mode {
  // The changes of q and v over a step, for a unit of: q, v, the load at the start, and that at the end.
  lanes by[4][2][head_pitch];
  lanes drive[3][head_pitch];     // the load for a unit of each horizontal component, and of the rotation
  lanes compliance[head_pitch];   // where it rests under a unit load
  lanes coupling[3][head_pitch];  // of one floor: the damping that couples this mode to each other

  lanes q[head_pitch];
  lanes v[head_pitch];
  lanes plastic_force[head_pitch];
  lanes guess[head_pitch];      // of the plastic force at the end of the coming step
  lanes found[head_pitch];      // what the springs make it
  lanes curvature[head_pitch];  // by how much its mean over the step exceeds that of the two ends
};

// Its coordinates are the drift along the main direction, the twist, and the drift across.
struct Storey {
  lanes limit[3][head_pitch];   // beyond which it has collapsed
  lanes lever[3][head_pitch];   // its twist adds so much to each coordinate of the floors above
  lanes braced[3][head_pitch];  // positive if it stands in that direction without any spring

  lanes u[3][head_pitch];
  lanes v[3][head_pitch];
};

struct Output {
  lanes weight[3][head_pitch];
  lanes limit[head_pitch];
  lanes peak[head_pitch];
};

// Its deformation and its force are in units of their values at first yield.
struct Spring {
  lanes line[3][spring_pitch];    // deformation for a unit of each coordinate
  lanes work[spring_pitch];       // force times deformation at first yield
  lanes softening[spring_pitch];  // 1 - the hardening ratio

  lanes x[spring_pitch];  // the deformation at the end of the last step
  lanes rate[spring_pitch];
  lanes bend[spring_pitch];  // half its acceleration; kept, like the next, only under rules that jump
  lanes reversal_sensitive[spring_pitch];  // as in Move

  // Where its rule last left it: there too, or at the reversal within that step.
  lanes deformation[spring_pitch];
  lanes offset[spring_pitch];  // deformation less force
  lanes flow[spring_pitch];    // the offset's change for a unit of further deformation
  lanes peak[spring_pitch];
  lanes dissipated[spring_pitch];  // the work done on it, less half the square of its force
};

// With this starts the memory of any rule that has one. The members are those of SpringLaw in system.hpp.
struct Law {
  lanes degradation[spring_pitch];
  lanes capping[spring_pitch];
  lanes post_capping[spring_pitch];
  lanes residual[spring_pitch];
  lanes ultimate[spring_pitch];
  lanes energy_capacity[4][spring_pitch];
  lanes exponent[spring_pitch];
};

// One number of a rule's memory.
struct Cell {
  lanes value[spring_pitch];
};
