// Steps of one floor on its own. This file follows storey_step.h.
//
// The floor is a set of modes of unit mass, loaded by the ground and by the plastic force. Each mode takes a
// step under a load that is straight over it: an exact one, or Newmark's.

// NOLINTBEGIN(modernize-use-auto): this is C as well

FUNCTION HEAD struct Mode* modes_of(HEAD struct Whole* whole) {
  return (HEAD struct Mode*)(outputs_of(whole) + (size_t)2 * freedoms);
}

// As [mode][coordinate].
FUNCTION HEAD const struct Field* shapes_of(HEAD struct Whole* whole) {
  return (HEAD struct Field*)(modes_of(whole) + freedoms);
}

FUNCTION void drift_of(HEAD struct Whole* whole, struct Place* now) {
  HEAD const struct Mode* modes = modes_of(whole);
  HEAD const struct Field* shapes = shapes_of(whole);
  EACH_FREEDOM(i) now->u[i] = now->v[i] = spread(0);
  EACH_FREEDOM(m) EACH_FREEDOM(i) {
    now->u[i] = fma(*shapes[m * freedoms + i].value, *modes[m].q, now->u[i]);
    now->v[i] = fma(*shapes[m * freedoms + i].value, *modes[m].v, now->v[i]);
  }
}

// What some forces on the floor do to a mode.
FUNCTION lanes modal_force(HEAD struct Whole* whole, int mode, const lanes* forces) {
  lanes sum = spread(0);
  EACH_FREEDOM(i) sum = fma(*shapes_of(whole)[mode * freedoms + i].value, forces[i], sum);
  return sum;
}

// Sets the modes' `found`.
FUNCTION void load_modes(HEAD struct Whole* whole, struct Scheme scheme, const lanes* plastic) {
  HEAD struct Mode* modes = modes_of(whole);
  EACH_FREEDOM(m) * modes[m].found = modal_force(whole, m, plastic);
  if (scheme.coupled) EACH_FREEDOM(m) EACH_FREEDOM(i) {
      *modes[m].found = *modes[m].found - *modes[m].coupling[i] * *modes[i].v;
    }
}

// Newton's iteration, with the elastic tangent kept throughout. That needs no new factorisation and cannot
// cycle, and each pass cuts the error by about beta (omega h)^2. Returns whether every lane has settled.
FUNCTION bool improve_guess(HEAD struct Whole* whole, int pass) {
  HEAD struct Mode* modes = modes_of(whole);
  lanes change = spread(0);
  EACH_FREEDOM(m) change = fmax(change, fabs(*modes[m].found - *modes[m].guess));
  const test open = change > *whole->threshold;
  if (pass == ECC_MOST_ITERATIONS) *whole->stop = choose(open, spread(-1), *whole->stop);
  if (pass == ECC_MOST_ITERATIONS || !any_lane(open)) return true;
  EACH_FREEDOM(m) {
    HEAD struct Mode* mode = modes + m;
    const lanes more = choose(open, *mode->found - *mode->guess, spread(0));
    *mode->q = fma(*mode->by[3][0], more, *mode->q);
    *mode->v = fma(*mode->by[3][1], more, *mode->v);
    *mode->guess = *mode->guess + more;
  }
  return false;
}

// Moves (q, v) on by a step of this mode, as if its guess were right.
FUNCTION void predict(HEAD const struct Mode* mode, struct Shaking shaking, HEAD lanes* q, HEAD lanes* v) {
  lanes first = *mode->plastic_force;
  lanes last = *mode->guess;
  UNROLL for (int c = 0; c + 1 < freedoms; ++c) {
    first = fma(*mode->drive[c], spread(shaking.start[c]), first);
    last = fma(*mode->drive[c], spread(shaking.end[c]), last);
  }
  if (shaking.turns) {
    first = fma(*mode->drive[2], spread(shaking.start[2]), first);
    last = fma(*mode->drive[2], spread(shaking.end[2]), last);
  }
  lanes change[2];
  UNROLL for (int k = 0; k < 2; ++k) change[k] =
      fma(*mode->by[0][k], *q, fma(*mode->by[1][k], *v, fma(*mode->by[2][k], first, *mode->by[3][k] * last)));
  *q = *q + change[0];
  *v = *v + change[1];
}

FUNCTION void take_step(HEAD struct Whole* whole, GLOBAL struct Spring* springs, struct Scheme scheme,
                        unsigned step, struct Shaking shaking) {
  HEAD struct Mode* modes = modes_of(whole);
  EACH_FREEDOM(m) predict(modes + m, shaking, modes[m].q, modes[m].v);

  // The exact step trusts the guess, whose error moves the springs by only (omega h)^2 / 6 of itself.
  struct Place now;
  struct PlasticForce plastic;
  drift_of(whole, &now);
  for (int pass = 1; !scheme.exact; ++pass) {
    try_springs(springs, scheme, now.u, plastic.end);
    load_modes(whole, scheme, plastic.end);
    if (improve_guess(whole, pass)) break;
    drift_of(whole, &now);
  }
  follow_springs(whole, springs, scheme, &now, &plastic);
  load_modes(whole, scheme, plastic.end);
  const struct Watch watch = move_storey(whole, scheme, step, &now, &plastic);
  if (!scheme.plain) *whole->margin = choose(watch.approached, *whole->closest, *whole->margin);
  note_life(whole, step, watch.lively);

  // The curvature is slow to find and small, so the next step does not wait for it, and makes it up
  // afterwards.
  EACH_FREEDOM(m) {
    HEAD struct Mode* mode = modes + m;
    const lanes more = *mode->found - *mode->guess;
    *mode->q = fma(*mode->by[3][0], more, fma(*mode->by_owed[0], *mode->owed, *mode->q));
    *mode->v = fma(*mode->by[3][1], more, fma(*mode->by_owed[1], *mode->owed, *mode->v));
    *mode->owed = modal_force(whole, m, plastic.curvature);
    *mode->guess = *mode->found + (*mode->found - *mode->plastic_force);
    *mode->plastic_force = *mode->found;
  }
}

// Takes steps [first, last), but none after a system has stopped. Returns the number of the next step.
FUNCTION unsigned take_steps(HEAD struct Whole* whole, GLOBAL struct Spring* springs, struct Scheme scheme,
                             GLOBAL const real* ground, unsigned first, unsigned last) {
  if (first == 0) start_springs(springs, scheme);
  struct Clock clock = clock_at(scheme, first);
  for (unsigned step = first; step < last; ++step) {
    take_step(whole, springs, scheme, step, next_shaking(scheme, ground, &clock));
    if (any_lane(fabs(*whole->stop) > spread(0))) return step + 1;
  }
  return last;
}

// NOLINTEND(modernize-use-auto)
