// What a step does to the frames of one storey of a tower. This file follows storey_step.h. Besides what
// tower_step.h asks for, whoever includes it defines `struct Neighbour`, and:
//   neighbour_of(tower, row, up, wanted), the storey so many up, if it is wanted;
//   theirs(neighbour, field), that storey's value of a field of this row, or 0; and
//   of_storey(tower, row, field, storey), the same of any storey of each lane's tower.
//
// Joints have no mass, and no matrix is solved for them. Each is carried on in a straight line, the members
// follow, and the joint is then relaxed once against what is left unbalanced. That is exact while
// neighbouring joints turn alike. Otherwise it is as if the joint had an inertia in proportion to the square
// of the step. A post's joints lift together, through its own compliance.

// NOLINTBEGIN(modernize-use-auto): this is C as well

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name to declare
#define EACH_END(e) UNROLL for (int e = 0; e < 2; ++e)

// What a storey's hinges have shown in a step; see PlasticForce.
struct HingeNews {
  lanes ductility;
  lanes flow;
  test lively;
  lanes holds;  // of the last member under a rule: 1, or 0 once either end has failed
};

FUNCTION GLOBAL struct Framing* framing_of(const struct Tower* tower, struct Scheme scheme, unsigned row) {
  return (GLOBAL struct Framing*)(row_of(tower, row) + scheme.plan[ECC_PLAN_FRAMING]);
}

FUNCTION GLOBAL const unsigned* first_frame_plan(struct Scheme scheme) {
  return scheme.plan + ECC_PLAN_FIELDS + scheme.plan[ECC_PLAN_SPRINGS];
}

FUNCTION GLOBAL struct Lift* lift_at(GLOBAL struct Lift* lifts, struct Scheme scheme, size_t post) {
  return (GLOBAL struct Lift*)((GLOBAL struct Field*)(lifts + post) + post * scheme.plan[ECC_PLAN_STOREYS]);
}

FUNCTION lanes within(lanes value, lanes bound) { return fmin(fmax(value, spread(0) - bound), bound); }

FUNCTION void end_moments(GLOBAL const struct Member* member, const lanes* turn, lanes* moment) {
  EACH_END(e) moment[e] = fma(*member->stiffness[e], turn[0], *member->stiffness[e + 1] * turn[1]);
}

// Turns the ends of a member with bilinear hinges, and gives the change in its moments. Three clamps find
// exactly which ends yield, and how far.
FUNCTION void bend_bilinear(GLOBAL struct Member* member, const lanes* turn, lanes* change,
                            struct HingeNews* news) {
  GLOBAL struct Hinge* ends = (GLOBAL struct Hinge*)(member + 1);
  lanes trial[2];
  end_moments(member, turn, change);
  EACH_END(e) * ends[e].moment = trial[e] = *ends[e].moment + change[e];
  const test lively = either(fabs(trial[0]) > *ends[0].watch, fabs(trial[1]) > *ends[1].watch);
  if (!any_lane(lively)) return;

  lanes kept[2];
  kept[1] = within(trial[1], *ends[1].strength);
  kept[0] = within(fma(*ends[0].share, kept[1] - trial[1], trial[0]), *ends[0].strength);
  kept[1] = within(fma(*ends[1].share, kept[0] - trial[0], trial[1]), *ends[1].strength);
  kept[0] = within(fma(*ends[0].share, kept[1] - trial[1], trial[0]), *ends[0].strength);
  news->lively = either(news->lively, lively);
  EACH_END(e) {
    const test elastic = fabs(kept[e]) < *ends[e].strength;
    const lanes shed = trial[e] - kept[e];
    const lanes flow =
        choose(elastic, spread(0), *ends[e].give * fma(*ends[e].share, kept[1 - e] - trial[1 - e], shed));
    change[e] = fma(*ends[e].hardening, flow, change[e] - shed);
    *ends[e].moment = kept[e];
    *ends[e].watch = fmax(*ends[e].watch, spread(ECC_NEAR_YIELD) * fabs(kept[e]));
    *ends[e].plastic = *ends[e].plastic + flow;
    *ends[e].furthest = fmax(*ends[e].furthest, fabs(*ends[e].plastic));
    *ends[e].travel = *ends[e].travel + fabs(flow);
    news->ductility = choose(elastic, news->ductility, fmax(news->ductility, spread(1) + *ends[e].furthest));
    news->flow = choose(elastic, news->flow, fmax(news->flow, *member->softening));
  }
}

FUNCTION GLOBAL struct RuledHinge* next_hinge(GLOBAL struct RuledHinge* hinge, enum Rule rule) {
  return (GLOBAL struct RuledHinge*)next_spring((GLOBAL struct Spring*)(hinge + 1), rule);
}

// The same under any other rule. Each hinge's offset is carried on and then corrected once, as a joint is.
FUNCTION void bend_ruled(GLOBAL struct Member* member, enum Rule rule, bool starts, const lanes* turn,
                         lanes* change, struct HingeNews* news) {
  GLOBAL struct RuledHinge* first = (GLOBAL struct RuledHinge*)(member + 1);
  GLOBAL struct RuledHinge* second = next_hinge(first, rule);
  lanes elastic[2] = {turn[0] - *first->yield * *first->gain, turn[1] - *second->yield * *second->gain};
  end_moments(member, elastic, change);
  news->holds = choose(*member->stiffness[0] + *member->stiffness[2] > spread(0), spread(1), spread(0));
  NOT_UNROLLED for (int e = 0; e < 2; ++e) {
    GLOBAL struct RuledHinge* hinge = e == 0 ? first : second;
    GLOBAL struct Spring* spring = (GLOBAL struct Spring*)(hinge + 1);
    if (starts) start_spring(spring, rule);
    const lanes x = fma(*hinge->moment + (e == 0 ? change[0] : change[1]), *hinge->per_strength,
                        *spring->offset + *hinge->gain);
    const struct Move move = move_spring(spring, cells_after(spring), rule, x, never());
    const lanes peak = *spring->peak;
    *hinge->gain = move.offset - *spring->offset;
    commit_spring(spring, x, move.offset, move.flow, spread(0));
    *spring->peak = choose(move.holds > spread(0), *spring->peak, peak);  // a broken one may spin freely
    news->holds = news->holds * move.holds;
    news->ductility = fmax(news->ductility, *spring->peak);
    news->flow = fmax(news->flow, move.flow);
  }
  elastic[0] = turn[0] - *first->yield * *first->gain;
  elastic[1] = turn[1] - *second->yield * *second->gain;
  end_moments(member, elastic, change);
  *first->moment = *first->moment + change[0];
  *second->moment = *second->moment + change[1];
  *first->peak = fmax(*first->peak, fabs(*first->moment));
  *second->peak = fmax(*second->peak, fabs(*second->moment));
}

FUNCTION void raise_shear_peak(GLOBAL struct Member* member, enum Rule rule) {
  lanes sum = spread(0);
  if (rule == rule_bilinear) {
    GLOBAL const struct Hinge* ends = (GLOBAL const struct Hinge*)(member + 1);
    EACH_END(e) sum = sum + fma(*ends[e].hardening, *ends[e].plastic, *ends[e].moment);
  } else {
    GLOBAL struct RuledHinge* first = (GLOBAL struct RuledHinge*)(member + 1);
    sum = *first->moment + *next_hinge(first, rule)->moment;
  }
  *member->peak = fmax(*member->peak, fabs(sum));
}

FUNCTION GLOBAL struct Member* next_member(GLOBAL struct Member* member, enum Rule rule) {
  if (rule == rule_bilinear) return (GLOBAL struct Member*)((GLOBAL struct Hinge*)(member + 1) + 2);
  return (GLOBAL struct Member*)next_hinge(next_hinge((GLOBAL struct RuledHinge*)(member + 1), rule), rule);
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

// Takes a frame's members to where its joints are expected, as its storey gains this drift.
FUNCTION void bend_frame(GLOBAL struct Frame* frame, GLOBAL const unsigned* plan, struct Scheme scheme,
                         bool starts, const struct Neighbour* below, const struct Neighbour* above,
                         const lanes* drift, GLOBAL struct Framing* framing, struct HingeNews* news) {
  GLOBAL struct Joint* joints = (GLOBAL struct Joint*)(frame + 1);
  GLOBAL struct Lift* lifts = (GLOBAL struct Lift*)(joints + plan[ECC_FRAME_POSTS]);
  const unsigned lifting = scheme.plain ? 0 : plan[ECC_FRAME_LIFTS] * plan[ECC_FRAME_POSTS];
  GLOBAL struct Member* member = (GLOBAL struct Member*)lift_at(lifts, scheme, lifting);
  stretch_columns(lifts, scheme, lifting, below, above);
  lanes chord = spread(0);
  EACH_FREEDOM(i) chord = fma(*frame->chord[i], drift[i], chord);
  lanes swaying = spread(0);
  lanes columns_hold = spread(0);
  lanes beams_hold = *frame->beamless;
  const unsigned columns = plan[ECC_FRAME_COLUMNS];
  const unsigned members = plan[ECC_FRAME_MEMBERS];
  plan += ECC_FRAME_FIELDS;
  for (unsigned m = 0; m < members; ++m, plan += ECC_MEMBER_FIELDS) {
    GLOBAL struct Joint* first = joints + plan[0];
    GLOBAL struct Joint* second = joints + plan[1];
    const enum Rule rule = scheme.plain ? rule_bilinear : (enum Rule)plan[2];
    const bool column = m < columns;
    lanes turn[2] = {*first->turn, *second->turn};
    lanes change[2];
    if (column) {
      turn[0] = theirs(below, first->turn) - chord;
      turn[1] = turn[1] - chord;
    } else if (lifting) {
      const lanes rise = *lift_at(lifts, scheme, plan[1])->turn - *lift_at(lifts, scheme, plan[0])->turn;
      EACH_END(e) turn[e] = fma(*member->per_length, rise, turn[e]);
    }
    if (rule == rule_bilinear) {
      bend_bilinear(member, turn, change, news);
    } else {
      bend_ruled(member, rule, starts, turn, change, news);
      if (column) columns_hold = fmax(columns_hold, news->holds);
      if (!column) beams_hold = fmax(beams_hold, news->holds);
    }
    GLOBAL lanes* near = column ? first->foot : first->moment;
    *near = *near + change[0];
    *second->moment = *second->moment + change[1];
    if (column) {
      swaying = swaying + (change[0] + change[1]);
    } else if (lifting) {
      EACH_END(e) {
        GLOBAL lanes* force = lift_at(lifts, scheme, plan[e])->force;
        *force = fma(spread(e == 0 ? -1 : 1) * *member->per_length, change[0] + change[1], *force);
      }
    }
    if (has_forces(scheme)) raise_shear_peak(member, rule);
    member = next_member(member, rule);
  }
  EACH_FREEDOM(i) {
    *framing->rise[i] = *framing->rise[i] - *frame->chord[i] * swaying;
    if (!scheme.plain)
      *framing->held[i] = fma(fabs(*frame->chord[i]), columns_hold * beams_hold, *framing->held[i]);
  }
}

FUNCTION GLOBAL struct Frame* frame_at(const struct Tower* tower, unsigned row, GLOBAL const unsigned* plan) {
  return (GLOBAL struct Frame*)(row_of(tower, row) + plan[ECC_FRAME_START]);
}

FUNCTION GLOBAL const unsigned* next_frame_plan(GLOBAL const unsigned* plan) {
  return plan + ECC_FRAME_FIELDS + (size_t)plan[ECC_FRAME_MEMBERS] * ECC_MEMBER_FIELDS;
}

FUNCTION void bend_frames(const struct Tower* tower, struct Scheme scheme, unsigned row,
                          HEAD const struct Floor* floor, bool starts, const lanes* drift) {
  const struct Neighbour below = neighbour_of(tower, row, -1, *floor->has_below > spread(0));
  const struct Neighbour above = neighbour_of(tower, row, 1, *floor->has_above > spread(0));
  GLOBAL struct Framing* framing = framing_of(tower, scheme, row);
  struct HingeNews news;
  news.ductility = news.flow = news.holds = spread(0);
  news.lively = never();
  EACH_FREEDOM(i) * framing->rise[i] = *framing->held[i] = spread(0);
  GLOBAL const unsigned* plan = first_frame_plan(scheme);
  for (unsigned f = 0; f < scheme.plan[ECC_PLAN_FRAMES]; ++f, plan = next_frame_plan(plan))
    bend_frame(frame_at(tower, row, plan), plan, scheme, starts, &below, &above, drift, framing, &news);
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

// Relaxes the joints of a floor. That changes the forces of the storeys below and above it at once, by `own`
// and `upper`; without that the scheme would be less exact.
FUNCTION void relax_joints(const struct Tower* tower, struct Scheme scheme, unsigned row,
                           HEAD const struct Floor* floor, lanes* own, lanes* upper) {
  const struct Neighbour above = neighbour_of(tower, row, 1, *floor->has_above > spread(0));
  EACH_FREEDOM(i) own[i] = upper[i] = spread(0);
  GLOBAL const unsigned* plan = first_frame_plan(scheme);
  for (unsigned f = 0; f < scheme.plan[ECC_PLAN_FRAMES]; ++f, plan = next_frame_plan(plan)) {
    GLOBAL struct Frame* frame = frame_at(tower, row, plan);
    GLOBAL struct Joint* joint = (GLOBAL struct Joint*)(frame + 1);
    lanes swaying = spread(0);
    lanes swaying_above = spread(0);
    for (unsigned p = plan[ECC_FRAME_POSTS]; p > 0; --p, ++joint) {
      const lanes back = *joint->compliance * (*joint->moment + theirs(&above, joint->foot));
      const lanes rate = *joint->rate - back;
      swaying = fma(*joint->coupling, back, swaying);
      swaying_above = fma(*joint->coupling_above, back, swaying_above);
      *joint->rate = rate;
      *joint->turn = rate - back;
    }
    EACH_FREEDOM(i) {
      own[i] = fma(*frame->chord[i], swaying, own[i]);
      upper[i] = fma(*frame->chord_above[i], swaying_above, upper[i]);
    }
    if (!scheme.plain && plan[ECC_FRAME_LIFTS])
      relax_lifts(tower, scheme, row, (GLOBAL struct Lift*)joint, plan[ECC_FRAME_POSTS]);
  }
}

#undef EACH_END

// NOLINTEND(modernize-use-auto)
