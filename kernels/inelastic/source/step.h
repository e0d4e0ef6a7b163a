// Steps of a yielding system. This file is C++, CUDA and OpenCL C at once, and follows spring.h. Whoever
// includes it defines `real`, `test` and the macros of prelude.cl; HEAD, the address space of a system's
// head; `freedoms`, which is 2 or 3 for each storey; `tall`, unless there is one storey with twice as many
// outputs; and for `lanes`: fma, fmin, fmax, fabs, pow, spread (from a real), choose, both, either, unless
// and any_lane. No lane's values depend on another's.
//
// Each mode takes a step under a load that is straight over it. Newmark's scheme differs from the exact step
// in the modes' operators, in iterating for the plastic force, and in seeing nothing between the ends of a
// step.

struct Scheme {
  unsigned samples;  // the ground's steps; a still one follows them
  unsigned substeps;
  bool exact;
  bool coupled;  // some damping couples the modes
  bool turns;    // the ground has a rotation too
  GLOBAL const unsigned* plan;
};

// NOLINTBEGIN(modernize-use-auto): this is C as well

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names to declare
#define EACH_FREEDOM(i) UNROLL for (int i = 0; i < freedoms; ++i)
#define EACH_MODE(m) FEW_UNROLLED for (unsigned m = 0; m < unknowns; ++m)
// NOLINTEND(bugprone-macro-parentheses)

FUNCTION unsigned storeys_of(struct Scheme scheme) { return tall ? scheme.plan[ECC_PLAN_STOREYS] : 1; }
FUNCTION unsigned outputs_of(struct Scheme scheme) {
  return tall ? scheme.plan[ECC_PLAN_OUTPUTS] : 2 * freedoms;
}

// Coordinates, or any one quantity's weights, at an instant.
struct Place {
  lanes u[3];
  lanes v[3];
};

// What a storey's springs give in a step, for each of its coordinates.
struct PlasticForce {
  lanes end[3];
  lanes curvature[3];
  lanes held[3];  // positive while something resists
  lanes ductility;
  lanes flow;  // the most of any spring
};

// The value at time t of the cubic that has these values and rates at 0 and 1.
FUNCTION lanes on_cubic(lanes t, lanes x0, lanes v0, lanes x1, lanes v1) {
  const lanes chord = x1 - x0;
  const lanes third = (v0 + v1) - (chord + chord);
  return fma(t, fma(t, fma(t, third, (chord - v0) - third), v0), x0);
}

// Where a spring's acceleration changes sign within a step, its rate has an extreme. If that has the other
// sign than the rates at both ends, the spring turns back twice in the step.
struct NearReversal {
  test happens;
  lanes rate;
};

FUNCTION struct NearReversal near_reversal_of(GLOBAL struct Spring* spring, lanes x, lanes rate) {
  const lanes zero = spread(0);
  const lanes chord = spread(3) * (x - *spring->x);
  const lanes start = chord - (*spring->rate + *spring->rate + rate);  // half the acceleration
  const lanes end = (rate + rate + *spring->rate) - chord;
  struct NearReversal nearest;
  nearest.happens = either(start * end < zero, start * *spring->bend < zero);
  nearest.rate = choose(start * end < zero, *spring->rate + start * start / (start - end), *spring->rate);
  *spring->bend = end;
  return nearest;
}

// A rule's path can jump at a reversal near no force or near an earlier one, and at one that only just
// happens or only just fails to.
FUNCTION struct Move move_and_watch(HEAD struct Whole* whole, GLOBAL struct Spring* spring, enum Rule rule,
                                    bool exact, test turns, lanes turn, lanes x, lanes rate) {
  const lanes zero = spread(0);
  const struct NearReversal nearest = near_reversal_of(spring, x, rate);
  const test reverses =
      exact ? both(nearest.rate * rate < zero, nearest.rate * *spring->rate < zero) : never();
  const struct Move move = move_spring(spring, cells_after(spring), rule, turn, reverses);
  const test sensitive = both(nearest.happens, move.reversal_sensitive + *spring->reversal_sensitive > zero);
  *spring->reversal_sensitive = move.reversal_sensitive;
  *whole->closest = fmin(fmin(*whole->closest, choose(turns, move.jump_margin, spread(ECC_FAR))),
                         choose(sensitive, fabs(nearest.rate) * *whole->pace, spread(ECC_FAR)));
  return move;
}

// Takes a spring to the end of the step, by way of any reversal within it, and adds its plastic force.
FUNCTION void follow_spring(HEAD struct Whole* whole, GLOBAL struct Spring* spring, enum Rule rule,
                            bool exact, lanes x, lanes rate, test may_yield, struct PlasticForce* plastic) {
  const lanes zero = spread(0);
  const lanes slowing = *spring->rate - rate;
  const test turns = both(may_yield, *spring->rate * rate < zero);
  const lanes when = *spring->rate / slowing;
  lanes turn = exact ? choose(turns, on_cubic(when, *spring->x, *spring->rate, x, rate), x) : x;
  if (exact && rule != rule_bilinear)  // or round-off in a slow move could pass for a reversal
    turn = choose((turn - *spring->deformation) * *spring->rate < zero, *spring->deformation, turn);
  const struct Move move = rule == rule_bilinear
                               ? move_spring(spring, cells_after(spring), rule, turn, never())
                               : move_and_watch(whole, spring, rule, exact, turns, turn, x, rate);
  if (rule != rule_bilinear)
    EACH_FREEDOM(i) plastic->held[i] = fma(move.holds, fabs(*spring->line[i]), plastic->held[i]);

  lanes offset = move.offset;
  if (exact) {
    // The offset curves by its kink, and by the deformation's own curve, weighted by the flow along it.
    const struct Kink kink = kink_of(spring, turn, move.offset, move.flow);
    const lanes first = choose(turns, move.flow, *spring->flow);
    const lanes last = choose(turns, move.back_flow, move.flow);
    const lanes split = choose(turns, when, kink.share);
    const lanes flow = fma(split * split * (spread(3) - (split + split)), first - last, last);
    const lanes curvature = *spring->work * fma(flow * slowing, spread(1 / (real)12), kink.sag);
    EACH_FREEDOM(i) plastic->curvature[i] = fma(*spring->line[i], curvature, plastic->curvature[i]);
    commit_spring(spring, turn, move.offset, last, kink.sag);
    if (rule != rule_bilinear) offset = fma(move.back_flow, x - turn, offset);
  } else {
    commit_spring(spring, x, move.offset, move.flow, zero);
  }
  *spring->x = x;
  *spring->rate = rate;
  plastic->flow = fmax(plastic->flow, move.flow);
  plastic->ductility = fmax(plastic->ductility, *spring->peak);
  offset = *spring->work * offset;
  EACH_FREEDOM(i) plastic->end[i] = fma(*spring->line[i], offset, plastic->end[i]);
}

// The same for a bilinear spring. Most of the time every lane's is well within its elastic range and short of
// its peak, and there is next to nothing to do.
FUNCTION void follow_bilinear(HEAD struct Whole* whole, GLOBAL struct Spring* spring, bool exact, lanes x,
                              lanes rate, struct PlasticForce* plastic) {
  const lanes softening = *spring->softening;
  const lanes room = fmin(softening - fabs(softening * x - *spring->offset), *spring->peak - fabs(x));
  const test may_yield = either(fabs(rate) > room, *spring->flow > spread(0));
  if (any_lane(may_yield)) {
    follow_spring(whole, spring, rule_bilinear, exact, x, rate, may_yield, plastic);
    return;
  }
  *spring->x = *spring->deformation = x;
  *spring->rate = rate;
  const lanes offset = *spring->work * *spring->offset;
  EACH_FREEDOM(i) plastic->end[i] = fma(*spring->line[i], offset, plastic->end[i]);
}

FUNCTION lanes weighted(HEAD const struct Output* output, const lanes* coordinates) {
  lanes sum = *output->weight[0] * coordinates[0];
  UNROLL for (int i = 1; i < freedoms; ++i) sum = fma(*output->weight[i], coordinates[i], sum);
  return sum;
}

// Raises an output's peak to its largest magnitude over the step. Returns by how much that passes its limit,
// if it may have risen.
FUNCTION lanes raise_peak(HEAD struct Whole* whole, HEAD struct Output* output, bool exact,
                          const struct Place* before, const struct Place* now, lanes excess) {
  const lanes y = weighted(output, now->u);
  const lanes rate = weighted(output, now->v);
  const test close = fabs(y) + fabs(rate) > *output->peak;
  if (!any_lane(close)) return excess;
  lanes highest = fabs(y);
  if (exact) {
    const lanes rate_before = weighted(output, before->v);
    const lanes turn =
        on_cubic(rate_before / (rate_before - rate), weighted(output, before->u), rate_before, y, rate);
    highest = choose(both(close, rate_before * rate < spread(0)), fmax(fabs(turn), highest), highest);
  }
  *output->peak = fmax(*output->peak, highest);
  *whole->margin = choose(close, *whole->closest, *whole->margin);
  return fmax(excess, *output->peak - *output->limit);
}

FUNCTION void drift_of(HEAD const struct Mode* modes, HEAD const struct Field* shapes, unsigned unknowns,
                       struct Place* now) {
  EACH_FREEDOM(i) now->u[i] = now->v[i] = spread(0);
  EACH_MODE(m) EACH_FREEDOM(i) {
    now->u[i] = fma(*shapes[m * freedoms + i].value, *modes[m].q, now->u[i]);
    now->v[i] = fma(*shapes[m * freedoms + i].value, *modes[m].v, now->v[i]);
  }
}

FUNCTION lanes along_line(GLOBAL const struct Spring* spring, const lanes* coordinates) {
  lanes sum = *spring->line[0] * coordinates[0];
  UNROLL for (int i = 1; i < freedoms; ++i) sum = fma(*spring->line[i], coordinates[i], sum);
  return sum;
}

// Deforms every storey as the modes now stand, and sets their `found` and `curvature`. Unless the result is
// kept, nothing else changes.
FUNCTION void visit_storeys(HEAD struct Whole* whole, GLOBAL struct Spring* springs, struct Scheme scheme,
                            unsigned step, bool keep) {
  const lanes zero = spread(0);
  const unsigned unknowns = storeys_of(scheme) * freedoms;
  HEAD struct Mode* modes = (HEAD struct Mode*)(whole + 1);
  HEAD struct Storey* storey = (HEAD struct Storey*)(modes + unknowns);
  GLOBAL struct Spring* spring = springs;
  GLOBAL const unsigned* plan = scheme.plan + ECC_PLAN_FIELDS;
  struct Place floor_before;
  struct Place floor_now;
  EACH_FREEDOM(i) floor_before.u[i] = floor_before.v[i] = floor_now.u[i] = floor_now.v[i] = zero;
  EACH_MODE(m) { *modes[m].found = *modes[m].curvature = zero; }

  for (unsigned s = 0; s < storeys_of(scheme); ++s) {
    HEAD struct Output* outputs = (HEAD struct Output*)(storey + 1);
    HEAD struct Field* shapes = (HEAD struct Field*)(outputs + outputs_of(scheme));
    struct Place now;
    struct PlasticForce plastic;
    plastic.ductility = plastic.flow = zero;
    EACH_FREEDOM(i) {
      plastic.end[i] = plastic.curvature[i] = zero;
      plastic.held[i] = *storey->braced[i];
    }
    drift_of(modes, shapes, unknowns, &now);

    for (unsigned left = *plan++; left > 0; --left) {
      const enum Rule rule = (enum Rule)(*plan++);
      const lanes x = along_line(spring, now.u);
      const lanes rate = along_line(spring, now.v);
      if (!keep) {
        GLOBAL struct Cell* scratch = (GLOBAL struct Cell*)springs + scheme.plan[ECC_PLAN_SCRATCH];
        const lanes offset = *spring->work * try_spring(spring, scratch, rule, x).offset;
        EACH_FREEDOM(i) plastic.end[i] = fma(*spring->line[i], offset, plastic.end[i]);
      } else if (rule == rule_bilinear) {
        follow_bilinear(whole, spring, scheme.exact, x, rate, &plastic);
      } else {
        follow_spring(whole, spring, rule, scheme.exact, x, rate, zero < spread(1), &plastic);
      }
      spring = next_spring(spring, rule);
    }
    EACH_MODE(m) EACH_FREEDOM(i) {
      *modes[m].found = fma(*shapes[m * freedoms + i].value, plastic.end[i], *modes[m].found);
      *modes[m].curvature = fma(*shapes[m * freedoms + i].value, plastic.curvature[i], *modes[m].curvature);
    }

    if (keep) {
      struct Place before;
      *whole->fell_at = choose(plastic.flow > *whole->falling_flow, spread((real)step), *whole->fell_at);
      lanes excess = plastic.ductility - *whole->ductility_limit;
      EACH_FREEDOM(i) {
        before.u[i] = *storey->u[i];
        before.v[i] = *storey->v[i];
        *storey->u[i] = now.u[i];
        *storey->v[i] = now.v[i];
        excess = fmax(excess, fabs(now.u[i]) - *storey->limit[i]);
        if (scheme.plan[ECC_PLAN_FAILS]) excess = choose(plastic.held[i] > zero, excess, *storey->limit[i]);
      }
      if (tall) EACH_FREEDOM(i) {
          floor_before.u[i] = floor_before.u[i] + fma(*storey->lever[i], before.u[1], before.u[i]);
          floor_before.v[i] = floor_before.v[i] + fma(*storey->lever[i], before.v[1], before.v[i]);
          floor_now.u[i] = floor_now.u[i] + fma(*storey->lever[i], now.u[1], now.u[i]);
          floor_now.v[i] = floor_now.v[i] + fma(*storey->lever[i], now.v[1], now.v[i]);
        }
      const unsigned drifts = tall ? scheme.plan[ECC_PLAN_DRIFTS] : outputs_of(scheme);
      FEW_UNROLLED for (unsigned k = 0; k < drifts; ++k) excess =
          raise_peak(whole, outputs + k, scheme.exact, &before, &now, excess);
      for (unsigned k = drifts; k < outputs_of(scheme); ++k)
        excess = raise_peak(whole, outputs + k, scheme.exact, &floor_before, &floor_now, excess);
      *whole->stop =
          choose(unless(excess > zero, fabs(*whole->stop) > zero), spread((real)(s + 1)), *whole->stop);
    }
    storey = (HEAD struct Storey*)(shapes + (size_t)unknowns * freedoms);
  }
  if (!tall && scheme.coupled) EACH_FREEDOM(m) EACH_FREEDOM(i) {
      *modes[m].found = *modes[m].found - *modes[m].coupling[i] * *modes[i].v;
    }
}

// Newton's iteration, with the elastic tangent kept throughout. That needs no new factorisation and cannot
// cycle, and each pass cuts the error by about beta (omega h)^2. Returns whether every lane has settled.
FUNCTION bool improve_guess(HEAD struct Whole* whole, struct Scheme scheme, int pass) {
  const unsigned unknowns = storeys_of(scheme) * freedoms;
  HEAD struct Mode* modes = (HEAD struct Mode*)(whole + 1);
  lanes change = spread(0);
  EACH_MODE(m) change = fmax(change, fabs(*modes[m].found - *modes[m].guess));
  const test open = change > *whole->threshold;
  if (pass == ECC_MOST_ITERATIONS) *whole->stop = choose(open, spread(-1), *whole->stop);
  if (pass == ECC_MOST_ITERATIONS || !any_lane(open)) return true;
  EACH_MODE(m) {
    HEAD struct Mode* mode = modes + m;
    const lanes more = choose(open, *mode->found - *mode->guess, spread(0));
    *mode->q = fma(*mode->by[3][0], more, *mode->q);
    *mode->v = fma(*mode->by[3][1], more, *mode->v);
    *mode->guess = *mode->guess + more;
  }
  return false;
}

// Each component of the ground's acceleration at the two ends of a step.
struct Shaking {
  real start[3];
  real end[3];
  bool turns;
};

// A place in the ground, which has for each of its own steps the two horizontals at the start and then at the
// end, and after them any rotation at the start and at the end.
struct Clock {
  unsigned sample;
  unsigned part;
  real substep;
};

FUNCTION struct Clock clock_at(struct Scheme scheme, unsigned step) {
  const struct Clock clock = {step / scheme.substeps, step % scheme.substeps, 1 / (real)scheme.substeps};
  return clock;
}

// That of the coming step. The clock moves on past it.
FUNCTION struct Shaking next_shaking(struct Scheme scheme, GLOBAL const real* ground, struct Clock* clock) {
  const size_t held = clock->sample < scheme.samples ? clock->sample : scheme.samples;
  GLOBAL const real* at = ground + (scheme.turns ? 6 : 4) * held;
  struct Shaking shaking;
  UNROLL for (int c = 0; c < 2; ++c) {
    const real rise = (at[c + 2] - at[c]) * clock->substep;
    shaking.start[c] = at[c] + (real)clock->part * rise;
    shaking.end[c] = shaking.start[c] + rise;
  }
  shaking.turns = scheme.turns;
  shaking.start[2] = shaking.end[2] = 0;
  if (scheme.turns) {
    const real rise = (at[5] - at[4]) * clock->substep;
    shaking.start[2] = at[4] + (real)clock->part * rise;
    shaking.end[2] = shaking.start[2] + rise;
  }
  if (++clock->part == scheme.substeps) {
    clock->part = 0;
    ++clock->sample;
  }
  return shaking;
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
  const unsigned unknowns = storeys_of(scheme) * freedoms;
  HEAD struct Mode* modes = (HEAD struct Mode*)(whole + 1);
  EACH_MODE(m) predict(modes + m, shaking, modes[m].q, modes[m].v);

  // The exact step trusts the guess, whose error moves the springs by only (omega h)^2 / 6 of itself.
  bool keep = scheme.exact;
  for (int pass = 1;; ++pass) {
    visit_storeys(whole, springs, scheme, step, keep);
    if (keep) break;
    keep = improve_guess(whole, scheme, pass);
  }

  EACH_MODE(m) {
    HEAD struct Mode* mode = modes + m;
    const lanes more = (*mode->found - *mode->guess) + *mode->curvature;
    *mode->q = fma(*mode->by[3][0], more, fma(*mode->by[2][0], *mode->curvature, *mode->q));
    *mode->v = fma(*mode->by[3][1], more, fma(*mode->by[2][1], *mode->curvature, *mode->v));
    *mode->guess = *mode->found + (*mode->found - *mode->plastic_force);
    *mode->plastic_force = *mode->found;
  }
}

FUNCTION void start_springs(GLOBAL struct Spring* spring, struct Scheme scheme) {
  GLOBAL const unsigned* plan = scheme.plan + ECC_PLAN_FIELDS;
  for (unsigned s = 0; s < storeys_of(scheme); ++s)
    for (unsigned left = *plan++; left > 0; --left) {
      const enum Rule rule = (enum Rule)(*plan++);
      start_spring(spring, rule);
      spring = next_spring(spring, rule);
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

#undef EACH_FREEDOM
#undef EACH_MODE

// NOLINTEND(modernize-use-auto)
