// The constants and the state of a yielding system, as the kernels hold them. This file is C++, CUDA and
// OpenCL C at once. Whoever includes it first defines `lanes`, which is one number or a SIMD vector with a
// system in each lane, and the pitches. Every field is an array of which a system owns the first entry, so
// that on a device the threads' values can lie side by side.
//
// The unit of time is the step, and the unit of acceleration is the ground's peak. The plastic force is that
// by which the springs fall short of elastic ones.
//
// Each storey has a row of numbers. First come its Whole, its Storey and its Outputs. One floor on its own
// then has each Mode, and a Field for each mode and coordinate; a storey of a tower has its Floor. That much
// is the head. Then come the Springs, each followed by its rule's memory, and room for a copy of one such
// memory. Any equipment and frames follow; see Ride and Framing. Last, a storey of a tower has its rows of
// each dense matrix, as [storey][its coordinate][own coordinate].

#ifndef ECCENTRA_INELASTIC_LAYOUT
#define ECCENTRA_INELASTIC_LAYOUT

#define ECC_MOST_ITERATIONS 1000

// The shares of its elastic range and of its peak beyond which a value is near them.
#define ECC_NEAR_YIELD 0.9375f
#define ECC_NEAR_PEAK 0.96875f

// On a device, `groups` is [group][field] in unsigned integers, and then their plans. `ground` holds each
// motion's steps, and `results` is [group][row][field][lane].
#define ECC_YIELD_GROUND 0  // offset in `ground`
#define ECC_YIELD_SAMPLES 1
#define ECC_YIELD_SUBSTEPS 2
#define ECC_YIELD_EXACT 3
#define ECC_YIELD_COUPLED 4
#define ECC_YIELD_PLAN 5   // offset in `groups`
#define ECC_YIELD_TAKEN 6  // the steps that its systems had taken when they came to the device
#define ECC_YIELD_TURNS 7
#define ECC_YIELD_STATE 8  // the fields in `results` before its own
#define ECC_YIELD_SYSTEMS 9
#define ECC_YIELD_STEPS 10  // of its longest analysis
#define ECC_YIELD_PLAIN 11
#define ECC_YIELD_FIELDS 12

// A plan describes a row. It starts with these, and then has the rule of each spring. Then for each frame it
// has the numbers below, and for each of its members their two posts and their rule.
#define ECC_PLAN_STOREYS 0
#define ECC_PLAN_DRIFTS 1   // the first so many outputs follow the storey's drift
#define ECC_PLAN_MOTIONS 2  // then, up to this many, its floor
#define ECC_PLAN_OUTPUTS 3  // and the rest its forces, or from ECC_PLAN_FORCES on its floor's acceleration
#define ECC_PLAN_SPRINGS 4
#define ECC_PLAN_FAILS 5     // whether any spring can fail
#define ECC_PLAN_HEAD 6      // its fields
#define ECC_PLAN_SCRATCH 7   // fields from the first spring to the copy of a memory
#define ECC_PLAN_DAMPING 8   // the first field of that matrix
#define ECC_PLAN_FILTER 9    // the same, or 0 if there is none
#define ECC_PLAN_TIES 10     // likewise
#define ECC_PLAN_NUMBERS 11  // all its fields
#define ECC_PLAN_FRAMES 12
#define ECC_PLAN_FRAMING 13  // the first field of that
#define ECC_PLAN_FORCES 14
#define ECC_PLAN_RIDE 15  // the first field of that, or 0 if there is none
#define ECC_PLAN_FOOTINGS 16
#define ECC_PLAN_DAMPERS 17
#define ECC_PLAN_BEARINGS 18
#define ECC_PLAN_FIELDS 19

#define ECC_FRAME_POSTS 0
#define ECC_FRAME_COLUMNS 1
#define ECC_FRAME_MEMBERS 2  // the columns, and then the beams
#define ECC_FRAME_LIFTS 3    // whether its joints move up and down
#define ECC_FRAME_START 4    // its first field
#define ECC_FRAME_FIELDS 5
#define ECC_MEMBER_FIELDS 3

// The storeys of a tower tell each other so many things, each with a number for every coordinate.
#define ECC_BOARDS 6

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

  lanes fell_at[head_pitch];    // the last step in which one had
  lanes lively_at[head_pitch];  // the last in which a spring was near yield, or anything near its peak
  lanes stop[head_pitch];     // the step in which the storey collapsed, from 1; negative if iteration stalled
  lanes closest[head_pitch];  // that any spring has come to a jump of its rule
  lanes margin[head_pitch];   // the same, when a peak was last approached
  lanes halted[head_pitch];   // positive once a tower's storeys all know that one has stopped
};

struct Mode {
  // The changes of q and v over a step, for a unit of: q, v, the load at the start, and that at the end.
  lanes by[4][2][head_pitch];
  lanes by_owed[2][head_pitch];   // q and v after a step, for a unit of steady load over the step before
  lanes drive[3][head_pitch];     // the load for a unit of each horizontal component, and of the rotation
  lanes compliance[head_pitch];   // where it rests under a unit load
  lanes coupling[3][head_pitch];  // the damping that couples this mode to each other

  lanes q[head_pitch];
  lanes v[head_pitch];
  lanes plastic_force[head_pitch];
  lanes guess[head_pitch];  // of the plastic force at the end of the coming step
  lanes found[head_pitch];  // what the springs make it
  lanes owed[head_pitch];   // the last step's curvature, which q and v do not yet show
};

// Its coordinates are the drift along the main direction, the twist, and the drift across.
struct Storey {
  lanes limit[3][head_pitch];   // beyond which it has collapsed
  lanes braced[3][head_pitch];  // positive if it stands in that direction without any spring

  lanes u[3][head_pitch];
  lanes v[3][head_pitch];
};

struct Output {
  lanes weight[3][head_pitch];
  lanes limit[head_pitch];
  lanes peak[head_pitch];
};

// The floor on top of a storey of a tower. Its coordinates are those of a storey, but all floors take them at
// one point of the plan.
struct Floor {
  lanes has_below[head_pitch];  // positive if that is another floor
  lanes has_above[head_pitch];
  lanes lever[3][head_pitch];            // the storey's twist adds so much to each coordinate of the floor
  lanes stiffness[3][3][head_pitch];     // the storey's, with every spring elastic and with P-delta
  lanes gravity[3][head_pitch];          // the stiffness that P-delta takes
  lanes inverse_mass[3][3][head_pitch];  // zero where the filter stands for it
  lanes load[3][3][head_pitch];          // for a unit of each horizontal component, and of the rotation
  lanes beta[head_pitch];                // Newmark's
  lanes gamma[head_pitch];

  lanes u[3][head_pitch];
  lanes v[3][head_pitch];
  lanes travel[3][head_pitch];   // over the last step
  lanes change[3][head_pitch];   // of that, from the step before
  lanes jerk[3][head_pitch];     // and of that
  lanes coming[3][head_pitch];   // the next change
  lanes product[3][head_pitch];  // of the last dense matrix

  lanes resistance[3][head_pitch];  // the storey's force, net of P-delta
  lanes tied[3][head_pitch];        // the part of it that frames, and other storeys' drifts, cause
  lanes rise[3][head_pitch];        // the resistance's change over the last step
  lanes bend[3][head_pitch];        // and that of the rise
  lanes push[3][head_pitch];        // on the floor below, as a mean over the steps on both sides of now
  lanes plastic_force[3][head_pitch];
  lanes plastic_rate[3][head_pitch];  // under Newmark's scheme, the guess of its gain in the coming step
  lanes approached[head_pitch];       // positive if an output has lately come near its peak

  // These are kept only if some outputs follow forces.
  lanes force[3][head_pitch];  // in the storey's elements
  lanes force_rate[3][head_pitch];
  lanes tied_rise[3][head_pitch];
  lanes ground_force[3][head_pitch];  // on the floor, as a mean like the push
  lanes net_force[3][head_pitch];
  lanes input[head_pitch];  // the work of each of those two
  lanes net_work[head_pitch];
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

// A floor's absolute acceleration. After it come the Footings, the Dampers, and two Springs for each bearing.
struct Ride {
  lanes ground[3][3][head_pitch];  // its coordinates for a unit of each component
  lanes mean[3][3][head_pitch];    // under the triangles about the last three instants, the latest first
  lanes damped[head_pitch];        // the work done on its storey's Dampers
};

// One of the foundation's unknowns. Every storey steps a copy.
struct Footing {
  lanes carry[3][head_pitch];     // the floor's coordinates for a unit of it
  lanes inertia[3][head_pitch];   // the floor's mass times that
  lanes damped[3][head_pitch];    // what that loses through the damping, for a unit of the floor's speed
  lanes lean[3][head_pitch];      // gravity's load on the floor
  lanes recoil[3][head_pitch];    // by which the floor's `coming` falls for a unit of its own
  lanes drive[3][head_pitch];     // its load for a unit of each component
  lanes mobility[5][head_pitch];  // its change for a unit of the load on each unknown
  lanes spring[head_pitch];
  lanes dashpot[head_pitch];
  lanes inner_inertia[head_pitch];
  lanes inner_share[head_pitch];  // that inertia's change, for a unit of its dashpot's speed
  lanes u[head_pitch];
  lanes peak[head_pitch];
  // Its own, and those of the inner dashpot's stroke. They are as in Floor.
  lanes travel[2][head_pitch];
  lanes change[2][head_pitch];
  lanes jerk[2][head_pitch];
};

// A dashpot whose force is a power of its speed, on a brace.
struct Damper {
  lanes line[3][head_pitch];
  lanes brace[head_pitch];  // 0 if the dense damping stands for it, and it is only watched
  lanes coefficient[head_pitch];
  lanes exponent[head_pitch];
  lanes force[head_pitch];
  lanes travel[head_pitch];  // of the dashpot, over the last step
  lanes peak_force[head_pitch];
  lanes peak_stroke[head_pitch];
};

// What all the frames of a storey have done in a step. Each Frame follows with its Joints, any Lifts, and its
// Members. A place that this storey does not use is idle.
struct Framing {
  lanes rise[3][head_pitch];    // of their force on the storey's coordinates
  lanes relief[3][head_pitch];  // the part of that force which the joints' last relaxation gave
  lanes held[3][head_pitch];    // these are as in PlasticForce
  lanes ductility[head_pitch];
  lanes flow[head_pitch];
  lanes lively[head_pitch];
};

struct Frame {
  lanes chord[3][head_pitch];        // its columns' rotation for a unit of each coordinate
  lanes chord_above[3][head_pitch];  // the same in the storey above
  lanes beamless[head_pitch];        // 1 if it has no beams that can fail
  lanes busy[2][head_pitch];         // 1 if a hinge may have flowed in the step's first sweep, and in either
};

// What the hinges that flow in a sweep do to one joint.
struct Easing {
  lanes lost[head_pitch];      // of its stiffness
  lanes range[2][head_pitch];  // the rotation that would stop one of them, backward and forward
};

// On top of a column.
struct Joint {
  lanes compliance[head_pitch];      // one over a bound on its elastic stiffness
  lanes coupling[head_pitch];        // the sum of its column's end moments, for a unit rotation
  lanes coupling_above[head_pitch];  // the same of the column on top of it

  lanes rate[head_pitch];     // its rotation in the last step
  lanes turn[2][head_pitch];  // what its members take in each sweep
  lanes moment[head_pitch];   // of this storey's members, since rest
  lanes foot[head_pitch];     // the same at its column's other end
  struct Easing by_beams;
  struct Easing by_top;   // of its column
  struct Easing by_foot;  // which acts on the joint below
};

// The same joint's upward motion. Each is followed by its post's compliance, with a Field for each storey.
struct Lift {
  lanes stiffness[head_pitch];  // of its column
  lanes stiffness_above[head_pitch];

  lanes rate[head_pitch];
  lanes turn[head_pitch];
  lanes force[head_pitch];  // that is unbalanced
  lanes tension[head_pitch];
  lanes peak[head_pitch];  // of that
};

// Two Hinges follow, if its rule is bilinear. Otherwise each end has a RuledHinge, a Spring and its memory.
struct Member {
  lanes stiffness[3][head_pitch];  // as in FrameMember
  lanes per_length[head_pitch];
  lanes softening[head_pitch];  // as in Spring
  // What each end's joint loses of its stiffness if that end flows freely, and if only the other does.
  lanes loss[2][2][head_pitch];
  lanes spare[head_pitch];  // or members would lie a power of two apart, and crowd a processor's cache
  lanes peak[head_pitch];   // of the sum of its end moments; kept only if some outputs follow forces
};

// Its plastic rotation is in the units in which that is its ductility less 1.
struct Hinge {
  lanes moment[head_pitch];  // less the part that hardening gives
  lanes watch[head_pitch];   // ECC_NEAR_YIELD times the peak of that
  lanes strength[head_pitch];
  lanes share[head_pitch];      // of a moment that the other end sheds, which this one loses too
  lanes give[head_pitch];       // its plastic rotation for a unit of the moment that it sheds
  lanes hardening[head_pitch];  // the moment for a unit of plastic rotation
  lanes yield[head_pitch];      // that unit

  lanes eased[head_pitch];  // by so much the first sweep has supposed its moment to fall short of that above
  lanes plastic[head_pitch];
  lanes furthest[head_pitch];  // the peak of that
  lanes travel[head_pitch];    // and the length of its path
};

struct RuledHinge {
  lanes per_strength[head_pitch];
  lanes yield[head_pitch];  // its Spring's unit of rotation

  lanes moment[head_pitch];
  lanes peak[head_pitch];  // of that
  lanes gain[head_pitch];  // of its Spring's offset in the last step, or as it is supposed in this one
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
