// Ibarra, Medina and Krawinkler's peak-oriented rule. It works mirrored to the side on which the force is,
// and of each pair in its memory the first belongs to that side.

// The points that reloading on one side passes through.
struct Waypoints {
  lanes turn[spring_pitch];  // the latest reversal
  lanes turn_force[spring_pitch];
  lanes reach[spring_pitch];  // the furthest point
  lanes reach_force[spring_pitch];
};

struct ImkPeakMemory {
  struct Law law;
  struct Backbone backbone[2];
  struct Waypoints way[2];
  lanes side[spring_pitch];       // 1 or -1; 0 once it has failed
  lanes loading[spring_pitch];    // the slope up to the latest reversal; 0 while it is on an unloading line
  lanes onward[spring_pitch];     // the slope from there to the furthest point
  lanes unloading[spring_pitch];  // the slope
  lanes force[spring_pitch];    // without the round-off of the offset, since forces are compared for equality
  lanes settled[spring_pitch];  // the work done when the force last changed sign
};
enum { cells_needed_by_imk_peak_oriented = sizeof(struct ImkPeakMemory) / sizeof(struct Cell) };

FUNCTION void start_imk_peak_oriented(GLOBAL const struct Spring* spring, GLOBAL struct Cell* cells) {
  ECC_MEMORY(ImkPeakMemory);
  UNROLL for (int s = 0; s < 2; ++s) {
    start_backbone(spring, &memory->law, memory->backbone + s);
    GLOBAL struct Waypoints* way = memory->way + s;
    *way->turn = *way->turn_force = *way->reach = *way->reach_force = spread(1);
  }
  *memory->side = *memory->unloading = spread(1);
}

FUNCTION void aim_onward(test chosen, GLOBAL struct ImkPeakMemory* memory) {
  GLOBAL const struct Waypoints* way = memory->way;
  set_where(chosen, memory->onward,
            (*way->reach_force - *way->turn_force) / fmax(*way->reach - *way->turn, spread(1e-20f)));
}

// Unloading starts at (y, force), when `work` has been done.
FUNCTION void turn_back(test chosen, GLOBAL struct ImkPeakMemory* memory, lanes y, lanes force, lanes work) {
  GLOBAL struct Waypoints* way = memory->way;
  const lanes stored = spread(0.5f) * force * force / *memory->unloading;
  const lanes left = share_left(&memory->law, of_unloading, work - stored, *memory->settled);
  set_where(both(chosen, left > spread(0)), memory->unloading, *memory->unloading * left);
  set_where(unless(chosen, left > spread(0)), memory->side, spread(0));
  set_where(chosen, way->turn, y);
  set_where(chosen, way->turn_force, force);
  set_where(both(chosen, y > *way->reach), way->reach_force, force);
  set_where(both(chosen, y > *way->reach), way->reach, y);
  set_where(chosen, memory->loading, spread(0));
  aim_onward(chosen, memory);
}

// The force changes sign at `origin`, which is mirrored to the side that it enters.
FUNCTION void change_side(test chosen, GLOBAL struct ImkPeakMemory* memory, lanes origin, lanes work) {
  GLOBAL const struct Law* law = &memory->law;
  GLOBAL struct Backbone* backbone = memory->backbone;
  GLOBAL struct Waypoints* way = memory->way;
  swap_backbones(chosen, backbone);
  swap_where(chosen, way[0].turn, way[1].turn);
  swap_where(chosen, way[0].turn_force, way[1].turn_force);
  swap_where(chosen, way[0].reach, way[1].reach);
  swap_where(chosen, way[0].reach_force, way[1].reach_force);

  const lanes strength = share_left(law, of_strength, work, *memory->settled);
  const lanes cap = share_left(law, of_cap, work, *memory->settled);
  const lanes nearness = share_left(law, of_reloading, work, *memory->settled);
  set_where(chosen, memory->settled, work);
  set_where(chosen, backbone->strength, *backbone->strength * fmax(strength, spread(0)));
  set_where(chosen, backbone->hardening, *backbone->hardening * fmax(strength, spread(0)));
  set_where(chosen, backbone->start, *backbone->strength - *backbone->hardening * *backbone->strength);
  set_where(chosen, backbone->intercept, *backbone->intercept * fmax(cap, spread(0)));
  set_where(chosen, way->reach, *way->reach * (spread(2) - fmax(nearness, spread(0))));
  set_where(chosen, way->reach_force, on_backbone(backbone, *law->residual, *way->reach).force);
  const test lives = fmin(fmin(strength, cap), fmin(nearness, *way->reach_force)) > spread(0);
  set_where(chosen, memory->side, choose(lives, spread(0) - *memory->side, spread(0)));

  const lanes direct = fmax(*way->reach_force / fmax(*way->reach - origin, spread(1e-20f)), spread(1e-20f));
  const lanes by_turn = *way->turn_force / fmax(*way->turn - origin, spread(1e-20f));
  const test passes = both(both(*way->turn > origin, *way->turn_force < *way->reach_force), by_turn > direct);
  set_where(chosen, memory->loading, choose(passes, by_turn, direct));
  set_where(unless(chosen, passes), way->turn, origin);
  set_where(unless(chosen, passes), way->turn_force, spread(0));
  aim_onward(chosen, memory);
}

CALLED_FUNCTION struct Move move_imk_peak_oriented(GLOBAL const struct Spring* spring,
                                                   GLOBAL struct Cell* cells, lanes x, test reverses) {
  ECC_MEMORY(ImkPeakMemory);
  GLOBAL const struct Waypoints* way = memory->way;
  const lanes zero = spread(0);
  const lanes one = spread(1);
  const test yielded = *spring->peak > one;
  *memory->side = choose(yielded, *memory->side, choose(x < zero, zero - one, one));

  const lanes from = *memory->side * *spring->deformation;
  const lanes before = *memory->force;
  const lanes work = fma(spread(0.5f) * before, before, *spring->dissipated);
  const lanes from_turn = fabs(*memory->side * x - *way->turn);
  const test backs = both(*memory->loading > zero, either(reverses, *memory->side * x < from));
  if (any_lane(backs)) turn_back(backs, memory, from, before, work);
  const lanes unloaded = fma(*memory->unloading, *memory->side * x - *way->turn, *way->turn_force);
  const test crosses =
      unless(both(both(yielded, fabs(*memory->side) > zero), unloaded < zero), *memory->loading > zero);
  if (any_lane(crosses))
    change_side(crosses, memory, *way->turn_force / *memory->unloading - *way->turn,
                work - spread(0.5f) * before * before / *memory->unloading);

  const lanes y = *memory->side * x;
  const test climbs = y < *way->turn;
  const test reloads = y < *way->reach;
  const struct Resistance outer = on_backbone(memory->backbone, *memory->law.residual, y);
  const lanes first = choose(*memory->loading > zero, *memory->loading, *memory->unloading);
  const lanes slope = choose(climbs, first, choose(reloads, *memory->onward, outer.slope));
  const lanes force = choose(reloads, fma(slope, y - *way->turn, *way->turn_force), outer.force);
  *memory->force = force;
  *memory->loading = choose(climbs, *memory->loading, one);
  const test fails = either(y > *memory->law.ultimate, unless(y > *way->reach, force > zero));
  *memory->side = choose(fails, zero, *memory->side);

  const lanes holds = fabs(*memory->side);
  struct Move move =
      plain_move(choose(either(yielded, y > one), x - *memory->side * force, zero), one - holds * slope);
  move.back_flow = one - holds * *memory->unloading;
  move.jump_margin =
      choose(both(yielded, holds > zero), fmin(fabs(force / slope), from_turn), move.jump_margin);
  move.reversal_sensitive = holds * *memory->loading;
  move.holds = holds;
  return move;
}
