// What a sweep does to one member of a frame, and to its hinges. This file follows storey_step.h, and
// frame_step.h says what the sweeps are.

// NOLINTBEGIN(modernize-use-auto): this is C as well

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name to declare
#define EACH_END(e) UNROLL for (int e = 0; e < 2; ++e)

#define ECC_ENDLESS 1e30f

// What a storey's hinges have shown in a step; see PlasticForce.
struct HingeNews {
  lanes ductility;
  lanes flow;
  test lively;
  test busy;    // a hinge of the present frame flows, or may
  lanes holds;  // of the last member under a rule: 1, or 0 once either end has failed
};

FUNCTION lanes within(lanes value, lanes bound) { return fmin(fmax(value, spread(0) - bound), bound); }

FUNCTION void end_moments(GLOBAL const struct Member* member, const lanes* turn, lanes* moment) {
  EACH_END(e) moment[e] = fma(*member->stiffness[e], turn[0], *member->stiffness[e + 1] * turn[1]);
}

// `flows` are those of a Spring at each end, but from 0 to 1. This end turns plastically by `plastic` in the
// step.
FUNCTION void ease_joint(GLOBAL struct Easing* easing, GLOBAL const struct Member* member, int end,
                         const lanes* flows, lanes plastic) {
  const lanes partly = *member->loss[end][1] * flows[1 - end];
  *easing->lost = *easing->lost + fma(flows[end], *member->loss[end][0] - partly, partly);
  const test flowing = flows[end] > spread(0);
  set_where(both(flowing, plastic > spread(0)), easing->range[0], fmin(*easing->range[0], plastic));
  set_where(both(flowing, plastic < spread(0)), easing->range[1], fmin(*easing->range[1], fabs(plastic)));
}

FUNCTION void clear_easing(GLOBAL struct Easing* easing) {
  *easing->lost = spread(0);
  *easing->range[0] = *easing->range[1] = spread(ECC_ENDLESS);
}

// Turns the ends of a member with bilinear hinges, and gives the change in its moments. Three clamps find
// exactly which ends yield, and how far.
FUNCTION void bend_bilinear(GLOBAL struct Member* member, bool keeps, bool watches, const lanes* turn,
                            lanes* change, GLOBAL struct Easing* first, GLOBAL struct Easing* second,
                            struct HingeNews* news) {
  GLOBAL struct Hinge* ends = (GLOBAL struct Hinge*)(member + 1);
  lanes trial[2];
  end_moments(member, turn, change);
  EACH_END(e) * ends[e].moment = trial[e] = *ends[e].moment + change[e];
  const test lively = either(fabs(trial[0]) > *ends[0].watch, fabs(trial[1]) > *ends[1].watch);
  const test was_eased = keeps ? fabs(*ends[0].eased) + fabs(*ends[1].eased) > spread(0) : never();
  if (!any_lane(either(lively, was_eased))) return;
  news->lively = either(news->lively, lively);
  const test yields = either(fabs(trial[0]) > *ends[0].strength, fabs(trial[1]) > *ends[1].strength);
  if (!any_lane(either(yields, was_eased))) {
    if (watches) EACH_END(e) * ends[e].watch = fmax(*ends[e].watch, spread(ECC_NEAR_YIELD) * fabs(trial[e]));
    return;
  }

  lanes kept[2];
  lanes flows[2];
  kept[1] = within(trial[1], *ends[1].strength);
  kept[0] = within(fma(*ends[0].share, kept[1] - trial[1], trial[0]), *ends[0].strength);
  kept[1] = within(fma(*ends[1].share, kept[0] - trial[0], trial[1]), *ends[1].strength);
  kept[0] = within(fma(*ends[0].share, kept[1] - trial[1], trial[0]), *ends[0].strength);
  news->busy = either(news->busy, yields);
  EACH_END(e)
  flows[e] = choose(unless(yields, fabs(kept[e]) < *ends[e].strength), *member->softening, spread(0));
  EACH_END(e) {
    const test flowing = flows[e] > spread(0);
    const lanes shed = trial[e] - kept[e];
    const lanes flow =
        choose(flowing, *ends[e].give * fma(*ends[e].share, kept[1 - e] - trial[1 - e], shed), spread(0));
    const lanes eased = shed - *ends[e].hardening * flow;
    change[e] = change[e] + (*ends[e].eased - eased);
    *ends[e].eased = keeps ? spread(0) : eased;
    ease_joint(e == 0 ? first : second, member, e, flows, flow * *ends[e].yield);
    if (watches) *ends[e].watch = fmax(*ends[e].watch, spread(ECC_NEAR_YIELD) * fabs(kept[e]));
    if (!keeps) continue;
    *ends[e].moment = kept[e];
    *ends[e].plastic = *ends[e].plastic + flow;
    *ends[e].furthest = fmax(*ends[e].furthest, fabs(*ends[e].plastic));
    *ends[e].travel = *ends[e].travel + fabs(flow);
    news->ductility = choose(flowing, fmax(news->ductility, spread(1) + *ends[e].furthest), news->ductility);
    news->flow = fmax(news->flow, flows[e]);
  }
}

FUNCTION GLOBAL struct RuledHinge* next_hinge(GLOBAL struct RuledHinge* hinge, enum Rule rule) {
  return (GLOBAL struct RuledHinge*)next_spring((GLOBAL struct Spring*)(hinge + 1), rule);
}

// Takes a hinge to a moment, with the gain that it is supposed to have, and corrects that. Returns its flow.
// In a trial, `scratch` has room for a copy of its memory. If that is null, it keeps its state.
FUNCTION lanes follow_hinge(GLOBAL struct RuledHinge* hinge, enum Rule rule, GLOBAL struct Cell* scratch,
                            lanes moment, struct HingeNews* news) {
  GLOBAL struct Spring* spring = (GLOBAL struct Spring*)(hinge + 1);
  lanes x = fma(moment, *hinge->per_strength, *spring->offset + *hinge->gain);
  const test yields = fmax(fabs(x), *spring->peak) > spread(1);
  if (!any_lane(yields)) return *hinge->gain = spread(0);
  x = choose(yields, x, spread(0));  // its rule sees nothing of it until it first yields
  const struct Move move = move_spring(
      spring, scratch ? copy_memory(spring, scratch, rule) : cells_after(spring), rule, x, never());
  *hinge->gain = choose(yields, move.offset - *spring->offset, spread(0));
  if (!scratch) {
    const lanes peak = *spring->peak;
    commit_spring(spring, x, move.offset, move.flow, spread(0));
    // Its first flow is all at its strength. Once broken it may spin freely, which is no peak.
    set_where(unless(yields, peak > spread(1)), spring->dissipated, fabs(move.offset));
    set_where(unless(peak > spread(1), move.holds > spread(0)), spring->peak, peak);
    news->holds = news->holds * move.holds;
    news->ductility = fmax(news->ductility, *spring->peak);
    news->flow = fmax(news->flow, choose(yields, move.flow, spread(0)));
  }
  return choose(yields, fmin(fmax(move.flow, spread(0)), spread(1)), spread(0));
}

// The same as bend_bilinear, under any other rule. Each offset is at first supposed to gain as in the last
// step.
FUNCTION void bend_ruled(GLOBAL struct Member* member, enum Rule rule, GLOBAL struct Cell* scratch,
                         const lanes* turn, lanes* change, GLOBAL struct Easing* near,
                         GLOBAL struct Easing* far, struct HingeNews* news) {
  GLOBAL struct RuledHinge* first = (GLOBAL struct RuledHinge*)(member + 1);
  GLOBAL struct RuledHinge* second = next_hinge(first, rule);
  const lanes supposed[2] = {*first->yield * *first->gain, *second->yield * *second->gain};
  lanes elastic[2];
  lanes flows[2] = {spread(0), spread(0)};
  EACH_END(e) elastic[e] = scratch ? turn[e] - supposed[e] : turn[e];
  end_moments(member, elastic, change);
  news->lively = news->busy = spread(0) < spread(1);
  news->holds = choose(*member->stiffness[0] + *member->stiffness[2] > spread(0), spread(1), spread(0));
  NOT_UNROLLED for (int e = 0; e < 2; ++e) {
    GLOBAL struct RuledHinge* hinge = e == 0 ? first : second;
    flows[0] = flows[1];
    flows[1] = follow_hinge(hinge, rule, scratch, *hinge->moment + (e == 0 ? change[0] : change[1]), news);
  }
  const lanes plastic[2] = {*first->yield * *first->gain, *second->yield * *second->gain};
  EACH_END(e) {
    elastic[e] = elastic[e] + (supposed[e] - plastic[e]);
    ease_joint(e == 0 ? near : far, member, e, flows, plastic[e]);
  }
  end_moments(member, elastic, change);
  EACH_END(e) {
    GLOBAL struct RuledHinge* hinge = e == 0 ? first : second;
    *hinge->moment = *hinge->moment + change[e];
    if (!scratch) *hinge->peak = fmax(*hinge->peak, fabs(*hinge->moment));
  }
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

// NOLINTEND(modernize-use-auto)
