// What a step does to the frames of one storey of a tower. This file follows member_step.h. Besides what
// tower_step.h asks for, whoever includes it defines `struct Neighbour`, and:
//   neighbour_of(tower, row, up, wanted), the storey so many up, if it is wanted;
//   theirs(neighbour, field), that storey's value of a field of this row, or 0; and
//   of_storey(tower, row, field, storey), the same of any storey of each lane's tower.
//
// Joints have no mass, and no matrix is solved for them. Each is carried on in a straight line, a sweep takes
// the members there, and the joint is relaxed against what is left unbalanced. That is exact while
// neighbouring joints turn alike. Otherwise it is as if the joint had an inertia in proportion to the square
// of the step. A post's joints lift together, through its own compliance.
//
// Where a hinge flows, that first sweep is only a trial. The joint is relaxed with its tangent stiffness, but
// only as far as all its hinges would go on flowing, so that it cannot overshoot. A second sweep then keeps
// the hinges' state, and the joint is relaxed again. The second sweep changes nothing in a lane that is calm.
// Where the members' forces are wanted, it takes every joint, and they are read from it alone.

// NOLINTBEGIN(modernize-use-auto,modernize-loop-convert): this is C as well

// The share of its elastic stiffness that a joint is taken to keep, at least.
#define ECC_LEAST_TANGENT 0.0009765625f

FUNCTION GLOBAL struct Framing* framing_of(const struct Tower* tower, struct Scheme scheme, unsigned row) {
  return (GLOBAL struct Framing*)(row_of(tower, row) + scheme.plan[ECC_PLAN_FRAMING]);
}

FUNCTION GLOBAL const unsigned* first_frame_plan(struct Scheme scheme) {
  return scheme.plan + ECC_PLAN_FIELDS + scheme.plan[ECC_PLAN_SPRINGS];
}

FUNCTION GLOBAL struct Lift* lift_at(GLOBAL struct Lift* lifts, struct Scheme scheme, size_t post) {
  return (GLOBAL struct Lift*)((GLOBAL struct Field*)(lifts + post) + post * scheme.plan[ECC_PLAN_STOREYS]);
}

FUNCTION void stretch_columns(GLOBAL struct Lift* lifts, struct Scheme scheme, unsigned posts,
                              const struct Neighbour* below, const struct Neighbour* above) {
  for (unsigned p = 0; p < posts; ++p) {
    GLOBAL struct Lift* lift = lift_at(lifts, scheme, p);
    const lanes pull = *lift->stiffness * (*lift->turn - theirs(below, lift->turn));
    *lift->force = *lift->force + fma(*lift->stiffness_above, *lift->turn - theirs(above, lift->turn), pull);
    *lift->tension = *lift->tension + pull;
    *lift->peak = fmax(*lift->peak, fabs(*lift->tension));
  }
}

// What one sweep of a storey needs.
struct Sweep {
  bool keeps;  // it is the second
  GLOBAL struct Cell* scratch;
  GLOBAL struct Framing* framing;
  struct Neighbour below;
  struct Neighbour above;
  lanes drift[3];  // the storey's gain
};

// One frame in a sweep.
struct Swept {
  GLOBAL struct Joint* joints;
  GLOBAL struct Lift* lifts;
  bool lifting;
  lanes chord;                   // its columns' rotation in the sweep
  GLOBAL struct Member* member;  // the next, and its part of the plan
  GLOBAL const unsigned* plan;
};

// Takes the next so many members, which are all columns or all beams. Returns the sum of the changes in their
// end moments. `holds` becomes 1 if any under a rule still does.
FUNCTION lanes sweep_members(struct Swept* swept, unsigned count, bool columns, struct Scheme scheme,
                             const struct Sweep* sweep, struct HingeNews* news, lanes* holds) {
  const int turns = sweep->keeps ? 1 : 0;
  lanes sum = spread(0);
  for (; count > 0; --count, swept->plan += ECC_MEMBER_FIELDS) {
    GLOBAL struct Member* member = swept->member;
    GLOBAL const unsigned* plan = swept->plan;
    GLOBAL struct Joint* first = swept->joints + plan[0];
    GLOBAL struct Joint* second = columns ? first : swept->joints + plan[1];
    const enum Rule rule = scheme.plain ? rule_bilinear : (enum Rule)plan[2];
    lanes turn[2] = {*first->turn[turns], *second->turn[turns]};
    lanes change[2];
    if (columns) turn[0] = theirs(&sweep->below, first->turn[turns]);
    if (columns && !sweep->keeps) EACH_END(e) turn[e] = turn[e] - swept->chord;
    if (!columns && swept->lifting && !sweep->keeps) {
      const lanes rise =
          *lift_at(swept->lifts, scheme, plan[1])->turn - *lift_at(swept->lifts, scheme, plan[0])->turn;
      EACH_END(e) turn[e] = fma(*member->per_length, rise, turn[e]);
    }
    GLOBAL struct Easing* near = columns ? &first->by_foot : &first->by_beams;
    GLOBAL struct Easing* far = columns ? &second->by_top : &second->by_beams;
    if (rule == rule_bilinear) {
      bend_bilinear(member, sweep->keeps, sweep->keeps || !has_forces(scheme), turn, change, near, far, news);
    } else {
      bend_ruled(member, rule, sweep->scratch, turn, change, near, far, news);
      *holds = fmax(*holds, news->holds);
    }
    GLOBAL lanes* moment = columns ? first->foot : first->moment;
    *moment = *moment + change[0];
    *second->moment = *second->moment + change[1];
    sum = sum + (change[0] + change[1]);
    if (!columns && swept->lifting) EACH_END(e) {
        GLOBAL lanes* force = lift_at(swept->lifts, scheme, plan[e])->force;
        *force = fma(spread(e == 0 ? -1 : 1) * *member->per_length, change[0] + change[1], *force);
      }
    if (has_forces(scheme) && sweep->keeps) raise_shear_peak(member, rule);
    swept->member = next_member(member, rule);
  }
  return sum;
}

FUNCTION struct Swept first_member_of(GLOBAL struct Frame* frame, GLOBAL const unsigned* plan,
                                      struct Scheme scheme) {
  struct Swept swept;
  swept.joints = (GLOBAL struct Joint*)(frame + 1);
  swept.lifts = (GLOBAL struct Lift*)(swept.joints + plan[ECC_FRAME_POSTS]);
  swept.lifting = !scheme.plain && plan[ECC_FRAME_LIFTS];
  swept.chord = spread(0);
  swept.member =
      (GLOBAL struct Member*)lift_at(swept.lifts, scheme, swept.lifting ? plan[ECC_FRAME_POSTS] : 0);
  swept.plan = plan + ECC_FRAME_FIELDS;
  return swept;
}

FUNCTION void sweep_frame(GLOBAL struct Frame* frame, GLOBAL const unsigned* plan, struct Scheme scheme,
                          const struct Sweep* sweep, struct HingeNews* news) {
  struct Swept swept = first_member_of(frame, plan, scheme);
  for (unsigned p = any_lane(*frame->busy[1] > spread(0)) ? plan[ECC_FRAME_POSTS] : 0; p-- > 0;) {
    clear_easing(&swept.joints[p].by_beams);
    clear_easing(&swept.joints[p].by_top);
    clear_easing(&swept.joints[p].by_foot);
  }
  if (!sweep->keeps) {
    if (swept.lifting)
      stretch_columns(swept.lifts, scheme, plan[ECC_FRAME_POSTS], &sweep->below, &sweep->above);
    EACH_FREEDOM(i) swept.chord = fma(*frame->chord[i], sweep->drift[i], swept.chord);
  }
  lanes columns_hold = spread(0);
  lanes beams_hold = *frame->beamless;
  news->busy = never();
  const lanes swaying =
      sweep_members(&swept, plan[ECC_FRAME_COLUMNS], true, scheme, sweep, news, &columns_hold);
  sweep_members(&swept, plan[ECC_FRAME_MEMBERS] - plan[ECC_FRAME_COLUMNS], false, scheme, sweep, news,
                &beams_hold);

  GLOBAL struct Framing* framing = sweep->framing;
  const lanes busy = choose(news->busy, spread(1), spread(0));
  if (!sweep->keeps) *frame->busy[0] = busy;
  *frame->busy[1] = fmax(*frame->busy[0], busy);
  EACH_FREEDOM(i) {
    *framing->rise[i] = *framing->rise[i] - *frame->chord[i] * swaying;
    if (!scheme.plain && sweep->keeps)
      *framing->held[i] = fma(fabs(*frame->chord[i]), columns_hold * beams_hold, *framing->held[i]);
  }
}

FUNCTION GLOBAL struct Frame* frame_at(const struct Tower* tower, unsigned row, GLOBAL const unsigned* plan) {
  return (GLOBAL struct Frame*)(row_of(tower, row) + plan[ECC_FRAME_START]);
}

FUNCTION GLOBAL const unsigned* next_frame_plan(GLOBAL const unsigned* plan) {
  return plan + ECC_FRAME_FIELDS + (size_t)plan[ECC_FRAME_MEMBERS] * ECC_MEMBER_FIELDS;
}

FUNCTION void start_frames(const struct Tower* tower, struct Scheme scheme, unsigned row) {
  GLOBAL const unsigned* plan = first_frame_plan(scheme);
  for (unsigned f = 0; f < unless_plain(scheme, ECC_PLAN_FRAMES); ++f, plan = next_frame_plan(plan)) {
    GLOBAL struct Member* member = first_member_of(frame_at(tower, row, plan), plan, scheme).member;
    for (unsigned m = 0; m < plan[ECC_FRAME_MEMBERS]; ++m) {
      const enum Rule rule = (enum Rule)plan[ECC_FRAME_FIELDS + m * ECC_MEMBER_FIELDS + 2];
      GLOBAL struct RuledHinge* hinge = (GLOBAL struct RuledHinge*)(member + 1);
      for (int e = 0; e < 2 && rule != rule_bilinear; ++e, hinge = next_hinge(hinge, rule))
        start_spring((GLOBAL struct Spring*)(hinge + 1), rule);
      member = next_member(member, rule);
    }
  }
}

// The storey has gained this drift in the step.
FUNCTION void sweep_frames(const struct Tower* tower, struct Scheme scheme, unsigned row,
                           HEAD const struct Floor* floor, bool keeps, const lanes* drift) {
  GLOBAL struct Framing* framing = framing_of(tower, scheme, row);
  GLOBAL struct Field* scratch =
      row_of(tower, row) + scheme.plan[ECC_PLAN_HEAD] + scheme.plan[ECC_PLAN_SCRATCH];
  struct Sweep sweep;
  sweep.keeps = keeps;
  sweep.scratch = keeps ? 0 : (GLOBAL struct Cell*)scratch;
  sweep.framing = framing;
  sweep.below = neighbour_of(tower, row, -1, *floor->has_below > spread(0));
  sweep.above = neighbour_of(tower, row, 1, *floor->has_above > spread(0));
  EACH_FREEDOM(i) sweep.drift[i] = drift[i];
  struct HingeNews news;
  news.ductility = news.flow = news.holds = spread(0);
  news.lively = keeps ? *framing->lively > spread(0) : never();
  if (!keeps) EACH_FREEDOM(i) * framing->rise[i] = *framing->held[i] = spread(0);
  GLOBAL const unsigned* plan = first_frame_plan(scheme);
  for (unsigned f = 0; f < scheme.plan[ECC_PLAN_FRAMES]; ++f, plan = next_frame_plan(plan)) {
    GLOBAL struct Frame* frame = frame_at(tower, row, plan);
    if (!keeps || has_forces(scheme) ||
        any_lane(*frame->busy[0] + theirs(&sweep.below, frame->busy[0]) +
                     theirs(&sweep.above, frame->busy[0]) >
                 spread(0)))
      sweep_frame(frame, plan, scheme, &sweep, &news);
  }
  *framing->ductility = news.ductility;
  *framing->flow = news.flow;
  *framing->lively = choose(news.lively, spread(1), spread(0));
}

FUNCTION void relax_lifts(const struct Tower* tower, struct Scheme scheme, unsigned row,
                          GLOBAL struct Lift* lifts, unsigned posts) {
  for (unsigned p = 0; p < posts; ++p) {
    GLOBAL struct Lift* lift = lift_at(lifts, scheme, p);
    GLOBAL const struct Field* compliance = (GLOBAL const struct Field*)(lift + 1);
    lanes back = spread(0);
    for (unsigned s = 0; s < scheme.plan[ECC_PLAN_STOREYS]; ++s)
      back = fma(*compliance[s].value, of_storey(tower, row, lift->force, s), back);
    *lift->rate = *lift->rate - back;
    *lift->turn = *lift->rate - back;
  }
}

// How far a joint that some hinges ease turns back, where an elastic one would turn back by `elastic`.
FUNCTION lanes eased_relaxation(GLOBAL const struct Joint* joint, const struct Neighbour* above, lanes lost,
                                lanes elastic) {
  const test backward = elastic > spread(0);
  lanes ranges[2];
  EACH_END(k) {
    const lanes upper = theirs(above, joint->by_foot.range[k]);
    ranges[k] = fmin(fmin(*joint->by_beams.range[k], *joint->by_top.range[k]),
                     choose(upper > spread(0), upper, spread(ECC_ENDLESS)));
  }
  const lanes range = choose(backward, ranges[0], ranges[1]);
  const lanes tangent = fmax(spread(1) - lost * *joint->compliance, spread(ECC_LEAST_TANGENT));
  const lanes size = fmin(fabs(elastic) / tangent, range + fmax(fabs(elastic) - tangent * range, spread(0)));
  return choose(backward, size, spread(0) - size);
}

// Relaxes the joints of a floor after a sweep. After the second, that changes the forces of the storeys below
// and above it at once, by `own` and `upper`; without that the scheme would be less exact.
FUNCTION void relax_joints(const struct Tower* tower, struct Scheme scheme, unsigned row,
                           HEAD const struct Floor* floor, bool last, lanes* own, lanes* upper) {
  const struct Neighbour above = neighbour_of(tower, row, 1, *floor->has_above > spread(0));
  EACH_FREEDOM(i) own[i] = upper[i] = spread(0);
  GLOBAL const unsigned* plan = first_frame_plan(scheme);
  for (unsigned f = 0; f < scheme.plan[ECC_PLAN_FRAMES]; ++f, plan = next_frame_plan(plan)) {
    GLOBAL struct Frame* frame = frame_at(tower, row, plan);
    const bool busy =
        has_forces(scheme) || any_lane(*frame->busy[1] + theirs(&above, frame->busy[1]) > spread(0));
    if (!busy && !last) continue;
    GLOBAL struct Joint* joint = (GLOBAL struct Joint*)(frame + 1);
    lanes swaying = spread(0);
    lanes swaying_above = spread(0);
    for (unsigned p = plan[ECC_FRAME_POSTS]; p > 0; --p, ++joint) {
      lanes back = *joint->compliance * (*joint->moment + theirs(&above, joint->foot));
      lanes coupling = *joint->coupling;
      lanes coupling_above = *joint->coupling_above;
      lanes rate = *joint->rate;
      if (busy) {
        const lanes lost_above = theirs(&above, joint->by_foot.lost);
        const lanes lost = *joint->by_beams.lost + *joint->by_top.lost + lost_above;
        back = choose(lost > spread(0), eased_relaxation(joint, &above, lost, back),
                      last || has_forces(scheme) ? back : spread(0));
        coupling = coupling - *joint->by_top.lost;
        coupling_above = coupling_above - lost_above;
        *joint->turn[1] = last ? spread(0) : spread(0) - back;
      }
      *joint->rate = rate = rate - back;
      if (!last) continue;
      *joint->turn[0] = rate - back;
      swaying = fma(coupling, back, swaying);
      swaying_above = fma(coupling_above, back, swaying_above);
    }
    if (!last) continue;
    EACH_FREEDOM(i) {
      own[i] = fma(*frame->chord[i], swaying, own[i]);
      upper[i] = fma(*frame->chord_above[i], swaying_above, upper[i]);
    }
    if (!scheme.plain && plan[ECC_FRAME_LIFTS])
      relax_lifts(tower, scheme, row, (GLOBAL struct Lift*)joint, plan[ECC_FRAME_POSTS]);
  }
}

#undef EACH_END

// NOLINTEND(modernize-use-auto,modernize-loop-convert)
