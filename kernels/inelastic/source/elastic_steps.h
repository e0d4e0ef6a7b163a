// The CPU's short way through the elastic stretches of a record, for one floor on bilinear springs under
// exact steps. While no spring can yield and no peak can rise, only the modes need stepping. It gives the
// very numbers of floor_step.h, which it follows inside the same struct.

/// While the sum over the modes of weight x (|q - rest| + |v|) is under 1, no spring yields and no peak
/// rises.
struct ElasticBound {
  lanes rest[freedoms];
  lanes weight[freedoms];
};

/// Tightens the bound, so that a sum over the coordinates stays within `reach` of `centre`.
FUNCTION void keep_within(ElasticBound& bound, const Field* shapes, const lanes (*line)[1], lanes centre,
                          lanes reach) {
  lanes factors[freedoms];
  lanes resting = spread(0);
  UNROLL for (int m = 0; m < freedoms; ++m) {
    factors[m] = spread(0);
    UNROLL for (int i = 0; i < freedoms; ++i) factors[m] =
        fma(*line[i], *shapes[m * freedoms + i].value, factors[m]);
    resting = fma(factors[m], bound.rest[m], resting);
  }
  const lanes room = reach - fma(spread(1e-4F), fabs(resting), fabs(resting - centre));  // less any round-off
  const lanes per_room = spread(1.001F) / fmax(room, spread(1e-25F));
  UNROLL for (int m = 0; m < freedoms; ++m) bound.weight[m] =
      fmax(bound.weight[m], fabs(factors[m]) * per_room);
}

/// Takes as many of steps [first, last) as keep the bound in every lane, and returns the number of the next.
static HWY_NOINLINE unsigned take_elastic_steps(Whole* whole, Spring* springs, Scheme scheme,
                                                const real* ground, unsigned first, unsigned last) {
  auto* const modes = modes_of(whole);
  auto* const storey = storey_of(whole);
  auto* const outputs = outputs_of(whole);
  const auto* const shapes = shapes_of(whole);
  const std::span<Spring> all(springs, scheme.plan[ECC_PLAN_SPRINGS]);
  const lanes zero = spread(0);
  lanes yielding = zero;
  for (const Spring& spring : all) yielding = yielding + *spring.flow;
  UNROLL for (int m = 0; m < freedoms; ++m) yielding =
      yielding + fabs(*modes[m].guess - *modes[m].plastic_force) + fabs(*modes[m].owed);
  if (any_lane(yielding > zero)) return first;

  ElasticBound bound;
  UNROLL for (int m = 0; m < freedoms; ++m) {
    bound.rest[m] = *modes[m].plastic_force * *modes[m].compliance;
    bound.weight[m] = zero;
  }
  for (const Spring& spring : all) {
    keep_within(bound, shapes, spring.line, zero, spread(ECC_NEAR_PEAK) * *spring.peak);
    // follow_bilinear() measures the rate against the elastic range as the hardening shrinks it.
    const lanes softening = fmax(*spring.softening, spread(1e-25F));
    const lanes centre = *spring.offset / softening;
    keep_within(bound, shapes, spring.line, centre, spread(ECC_NEAR_YIELD) * softening);
  }
  for (int k = 0; k < 2 * freedoms; ++k)
    keep_within(bound, shapes, outputs[k].weight, zero, spread(ECC_NEAR_PEAK) * *outputs[k].peak);
  for (int i = 0; i < freedoms; ++i) {
    lanes line[freedoms][1];
    for (int j = 0; j < freedoms; ++j) *line[j] = spread(i == j ? 1 : 0);
    keep_within(bound, shapes, line, zero, *storey->limit[i]);
  }

  lanes q[freedoms];
  lanes v[freedoms];
  UNROLL for (int m = 0; m < freedoms; ++m) {
    q[m] = *modes[m].q;
    v[m] = *modes[m].v;
  }
  unsigned step = first;
  for (Clock clock = clock_at(scheme, first); step < last; ++step) {
    const Shaking shaking = next_shaking(scheme, ground, &clock);
    lanes sum = zero;
    UNROLL for (int m = 0; m < freedoms; ++m) {
      predict(modes + m, shaking, q + m, v + m);
      sum = fma(bound.weight[m], fabs(q[m] - bound.rest[m]) + fabs(v[m]), sum);
    }
    if (any_lane(sum > spread(1))) break;
    UNROLL for (int m = 0; m < freedoms; ++m) {
      *modes[m].q = q[m];
      *modes[m].v = v[m];
    }
  }
  if (step == first) return first;

  Place now;
  drift_of(whole, &now);
  UNROLL for (int i = 0; i < freedoms; ++i) {
    *storey->u[i] = now.u[i];
    *storey->v[i] = now.v[i];
  }
  for (Spring& spring : all) {
    *spring.x = *spring.deformation = along_line(&spring, now.u);
    *spring.rate = along_line(&spring, now.v);
  }
  return step;
}
