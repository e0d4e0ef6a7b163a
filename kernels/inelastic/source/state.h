// The constants and the state of a yielding floor, as the kernels hold them. This file is C++, CUDA and
// OpenCL C at once. Whoever includes it first defines `lanes`: one number, or a SIMD vector with a system in
// each lane.
//
// The mass matrix is the identity, the unit of time is the step, and the unit of acceleration is the ground's
// peak. The equation of motion is  a + damping v + stiffness u - relief = -drive g.

#ifndef ECCENTRA_INELASTIC_LAYOUT
#define ECCENTRA_INELASTIC_LAYOUT

#define ECC_MOST_SPRINGS 24
#define ECC_FLOOR_OUTPUTS 6
#define ECC_MOST_ITERATIONS 1000

// Why a floor stopped before its last step.
#define ECC_STOP_COLLAPSED 1
#define ECC_STOP_STALLED 2

// On a device, `groups` is [group][field], in unsigned integers. `ground` holds beta and gamma, and then
// [sample][component] of each motion. `results` is [group][field][lane], of a Floor and then its Elements.
#define ECC_YIELD_GROUND 0  // offset in `ground`
#define ECC_YIELD_SAMPLES 1
#define ECC_YIELD_SUBSTEPS 2
#define ECC_YIELD_ALONG 3
#define ECC_YIELD_SPRINGS 4
#define ECC_YIELD_RULE 5
#define ECC_YIELD_TAKEN 6  // the steps that its floors had taken when they came to the device
#define ECC_YIELD_FIELDS 7

#endif

struct Floor {
  lanes damping[3][3];
  lanes stiffness[3][3];  // elastic, less that of P-delta
  lanes inverse[3][3];    // of I + gamma damping + beta stiffness
  lanes drive[2][3];
  lanes weight[ECC_FLOOR_OUTPUTS][3];
  lanes softening;  // 1 - the hardening ratio
  lanes degradation;
  lanes displacement_limit[3];
  lanes ductility_limit;
  lanes threshold;  // iteration ends when the relief changes by no more
  lanes steps;      // in all

  lanes u[3];
  lanes v[3];
  lanes a[3];
  lanes relief[3];  // the force by which the springs fall short of elastic ones
  lanes relief_change[3];
  lanes peak[ECC_FLOOR_OUTPUTS];
  lanes stop;
};

// A spring. Its deformation and its force are in units of their values at first yield.
struct Element {
  lanes per_sway;  // deformation for a unit of the floor's motion along it
  lanes per_twist;
  lanes force;  // on the floor, at first yield
  lanes torque;

  lanes deformation;
  lanes offset;  // deformation less force
  lanes trial_deformation;
  lanes trial_offset;
  lanes peak;
  lanes twice_dissipated;
  lanes memory[6];  // the hysteresis rule's own
};
