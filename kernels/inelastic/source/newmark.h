// Newmark's scheme for a yielding floor. This file is C++, CUDA and OpenCL C at once, and follows spring.h.
// Whoever includes it defines `real`, FUNCTION, GLOBAL and UNROLL; `unknowns`, which is 2 or 3; and for
// `lanes`: fma, fmin, fmax, fabs, pow, spread (from a real), choose and any_lane. No lane's values depend on
// another's.

struct Scheme {
  real beta;
  real gamma;
  unsigned samples;  // from which the ground is still; two zeros lie there
  unsigned substeps;
  unsigned along;  // the first so many springs act along the first unknown, and the rest along the last
  unsigned springs;
  enum Rule rule;
};

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name to declare
#define EACH_UNKNOWN(i) UNROLL for (int i = 0; i < unknowns; ++i)

// Deforms every spring to follow the floor to `u`, and sums their relief. Their committed state is untouched.
FUNCTION void try_springs(const struct Floor* floor, struct Element* springs, struct Scheme scheme,
                          const lanes* u, lanes* relief) {
  EACH_UNKNOWN(i) relief[i] = spread(0);
  UNROLL for (int sway = 0; sway < unknowns; sway += 2) {
    const unsigned end = sway == 0 ? scheme.along : scheme.springs;
    for (unsigned j = sway == 0 ? 0 : scheme.along; j < end; ++j) {
      struct Element* spring = springs + j;
      const lanes x = fma(spring->per_twist, u[1], spring->per_sway * u[sway]);
      try_spring(spring, scheme.rule, x, floor->softening);
      relief[sway] = fma(spring->force, spring->trial_offset, relief[sway]);
      relief[1] = fma(spring->torque, spring->trial_offset, relief[1]);
    }
  }
}

// Makes the trial state the springs' own, and returns the largest ductility so far.
FUNCTION lanes commit_springs(const struct Floor* floor, struct Element* springs, struct Scheme scheme) {
  lanes largest = spread(0);
  for (unsigned j = 0; j < scheme.springs; ++j) {
    commit_spring(springs + j, scheme.rule, floor->softening, floor->degradation);
    largest = fmax(largest, springs[j].peak);
  }
  return largest;
}

FUNCTION lanes times_row(const lanes* row, const lanes* column) {
  lanes sum = row[0] * column[0];
  UNROLL for (int i = 1; i < unknowns; ++i) sum = fma(row[i], column[i], sum);
  return sum;
}

// Finds the relief at the step's end by Newton's iteration, with the elastic tangent kept throughout. That
// needs no new factorisation and cannot cycle, and each pass cuts the error by about beta (omega h)^2.
// Returns by how much the last pass changed it.
FUNCTION lanes find_relief(const struct Floor* floor, struct Element* springs, struct Scheme scheme,
                           const lanes* predicted, const lanes* load, lanes* relief) {
  lanes guess[3];
  EACH_UNKNOWN(i) guess[i] = floor->relief[i] + floor->relief_change[i];
  for (int pass = 1;; ++pass) {
    lanes force[3];
    lanes u[3];
    EACH_UNKNOWN(i) force[i] = load[i] + guess[i];
    EACH_UNKNOWN(i) u[i] = fma(spread(scheme.beta), times_row(floor->inverse[i], force), predicted[i]);
    try_springs(floor, springs, scheme, u, relief);
    lanes change = fabs(relief[0] - guess[0]);
    UNROLL for (int i = 1; i < unknowns; ++i) change = fmax(change, fabs(relief[i] - guess[i]));
    if (!any_lane(change > floor->threshold) || pass == ECC_MOST_ITERATIONS) return change;
    EACH_UNKNOWN(i) guess[i] = choose(change > floor->threshold, relief[i], guess[i]);
  }
}

// One step, at whose end the two components of the ground's acceleration are `first` and `second`.
FUNCTION void take_step(struct Floor* floor, struct Element* springs, struct Scheme scheme, real first,
                        real second) {
  lanes travel[3];
  lanes predicted[3];
  lanes speed[3];
  lanes load[3];
  lanes relief[3];
  EACH_UNKNOWN(i) {
    travel[i] = fma(spread((real)0.5f - scheme.beta), floor->a[i], floor->v[i]);
    predicted[i] = floor->u[i] + travel[i];
    speed[i] = fma(spread(1 - scheme.gamma), floor->a[i], floor->v[i]);
  }
  EACH_UNKNOWN(i) {
    lanes push = floor->drive[0][i] * spread(-first);
    if (unknowns == 3) push = fma(floor->drive[1][i], spread(-second), push);
    load[i] = push - times_row(floor->damping[i], speed) - times_row(floor->stiffness[i], predicted);
  }
  const lanes change = find_relief(floor, springs, scheme, predicted, load, relief);

  lanes excess = commit_springs(floor, springs, scheme) - floor->ductility_limit;
  EACH_UNKNOWN(i) load[i] = load[i] + relief[i];
  EACH_UNKNOWN(i) {
    floor->a[i] = times_row(floor->inverse[i], load);
    floor->v[i] = fma(spread(scheme.gamma), floor->a[i], speed[i]);
    floor->u[i] = floor->u[i] + fma(spread(scheme.beta), floor->a[i], travel[i]);
    floor->relief_change[i] = relief[i] - floor->relief[i];
    floor->relief[i] = relief[i];
    excess = fmax(excess, fabs(floor->u[i]) - floor->displacement_limit[i]);
  }
  UNROLL for (int k = 0; k < 2 * unknowns; ++k) floor->peak[k] =
      fmax(floor->peak[k], fabs(times_row(floor->weight[k], floor->u)));
  floor->stop = choose(change > floor->threshold, spread(ECC_STOP_STALLED),
                       choose(excess > spread(0), spread(ECC_STOP_COLLAPSED), spread(0)));
}

// Takes steps [first, last), but none after a floor has stopped. Returns the number of the next step.
FUNCTION unsigned take_steps(struct Floor* floor, struct Element* springs, struct Scheme scheme,
                             GLOBAL const real* ground, unsigned first, unsigned last) {
  for (unsigned j = 0; first == 0 && j < scheme.springs; ++j) start_spring(springs + j, scheme.rule);
  const real substep = 1 / (real)scheme.substeps;
  unsigned sample = first / scheme.substeps;
  unsigned part = first % scheme.substeps;
  for (unsigned step = first; step < last; ++step) {
    const unsigned held = sample < scheme.samples ? sample : scheme.samples;
    GLOBAL const real* at = ground + held + held;
    const real share = (real)++part * substep;
    take_step(floor, springs, scheme, at[0] + share * (at[2] - at[0]), at[1] + share * (at[3] - at[1]));
    if (any_lane(floor->stop > spread(0))) return step + 1;
    if (part < scheme.substeps) continue;
    part = 0;
    ++sample;
  }
  return last;
}

#undef EACH_UNKNOWN
