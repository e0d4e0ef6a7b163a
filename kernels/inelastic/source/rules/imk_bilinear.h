// Ibarra, Medina and Krawinkler's bilinear rule: the force moves elastically between two backbones that
// deteriorate. It works mirrored to the side on which the force is, and of each pair in its memory the first
// belongs to that side.

struct ImkBilinearMemory {
  struct Law law;
  struct Backbone backbone[2];
  lanes holds[2][spring_pitch];   // 1, or 0 once that side has failed
  lanes side[spring_pitch];       // 1 or -1
  lanes loading[spring_pitch];    // 1 while it is on the backbone
  lanes unloading[spring_pitch];  // the slope
  lanes worn[spring_pitch];       // 1 once it has come down to the residual force
  lanes left_at[spring_pitch];    // the deformation at which it last left the backbone
  lanes settled[spring_pitch];    // the work done when the force last changed sign
  lanes falling[spring_pitch];    // the backbones' first falling slope
};
enum { cells_needed_by_imk_bilinear = sizeof(struct ImkBilinearMemory) / sizeof(struct Cell) };

FUNCTION void start_imk_bilinear(GLOBAL const struct Spring* spring, GLOBAL struct Cell* cells) {
  ECC_MEMORY(ImkBilinearMemory);
  UNROLL for (int s = 0; s < 2; ++s) {
    start_backbone(spring, &memory->law, memory->backbone + s);
    *memory->holds[s] = spread(1);
  }
  *memory->side = *memory->unloading = spread(1);
  *memory->falling = *memory->backbone->falling;
}

FUNCTION void end_resistance(test chosen, GLOBAL struct ImkBilinearMemory* memory) {
  set_where(chosen, memory->holds[0], spread(0));
  set_where(chosen, memory->holds[1], spread(0));
}

// The force changes sign at `origin`, which is mirrored to the side that it enters.
FUNCTION void enter_other_side(test chosen, GLOBAL struct ImkBilinearMemory* memory, lanes origin,
                               lanes work) {
  GLOBAL const struct Law* law = &memory->law;
  GLOBAL struct Backbone* backbone = memory->backbone;
  const lanes zero = spread(0);
  swap_backbones(chosen, backbone);
  swap_where(chosen, memory->holds[0], memory->holds[1]);
  set_where(chosen, memory->side, zero - *memory->side);

  const lanes left = share_left(law, of_strength, work, *memory->settled);
  const lanes cap_left = share_left(law, of_cap, work, *memory->settled);
  set_where(chosen, memory->settled, work);
  end_resistance(unless(chosen, fmin(left, cap_left) > zero), memory);
  const lanes residual = *law->residual;
  const lanes strength = *backbone->strength * fmax(left, zero);
  const lanes hardening = *backbone->hardening * fmax(left, zero);
  const lanes intercept = *backbone->intercept * fmax(cap_left, zero);
  const lanes falling = *memory->falling * fmax(strength - residual, zero) / (spread(1) - residual);
  const lanes start = strength - hardening * strength;  // of the hardening line, at no deformation
  const lanes cap = (intercept - start) / fmax(hardening + falling, spread(1e-20f));
  const lanes cap_force = fma(hardening, cap, start);

  // The hardening line turns about the cap, so that reloading meets it no lower than the residual force.
  const lanes run = cap - (origin + residual / *memory->unloading);
  const lanes slope = choose(run > zero, fmin(hardening, (cap_force - residual) / run), hardening);
  const test flat = cap_force < residual;
  set_where(chosen, backbone->strength, choose(flat, residual, strength));
  set_where(chosen, backbone->hardening, choose(flat, zero, slope));
  set_where(chosen, backbone->start, choose(flat, residual, cap_force - slope * cap));
  set_where(chosen, backbone->intercept, choose(flat, residual, intercept));
  set_where(chosen, backbone->falling, choose(flat, zero, falling));
}

CALLED_FUNCTION struct Move move_imk_bilinear(GLOBAL const struct Spring* spring, GLOBAL struct Cell* cells,
                                              lanes x, test reverses) {
  ECC_MEMORY(ImkBilinearMemory);
  const lanes zero = spread(0);
  const lanes one = spread(1);
  const lanes travel = x - *spring->deformation;
  const lanes before = *spring->deformation - *spring->offset;
  const lanes work = fma(spread(0.5f) * before, before, *spring->dissipated);
  const test backs = both(*memory->loading > *memory->worn, either(reverses, *memory->side * travel < zero));
  if (any_lane(backs)) {
    const lanes stored = spread(0.5f) * before * before / *memory->unloading;
    const lanes left = share_left(&memory->law, of_unloading, work - stored, *memory->settled);
    set_where(both(backs, left > zero), memory->unloading, *memory->unloading * left);
    set_where(unless(backs, reverses), memory->left_at, *spring->deformation);
    end_resistance(unless(backs, left > zero), memory);
  }
  const lanes elastic_offset = fma(one - *memory->unloading, travel, *spring->offset);
  const test crosses = *memory->side * (x - elastic_offset) < zero;
  if (any_lane(crosses))
    enter_other_side(crosses, memory, *memory->side * (before / *memory->unloading - *spring->deformation),
                     work - spread(0.5f) * before * before / *memory->unloading);

  const lanes y = *memory->side * x;
  const struct Resistance outer = on_backbone(memory->backbone, *memory->law.residual, y);
  set_where(either(y > *memory->law.ultimate, outer.force < spread(1e-20f)), memory->holds[0], zero);
  const lanes strongest =
      *memory->holds[0] * choose(*memory->holds[1] > zero, outer.force, *memory->law.residual);
  const test stays = unless(*memory->loading > zero, either(reverses, *memory->side * travel < zero));
  const test flows = either(unless(stays, crosses), *memory->side * (x - elastic_offset) > strongest);
  *memory->loading = choose(flows, *memory->holds[0], zero);
  set_where(unless(flows, strongest > *memory->law.residual), memory->worn, one);
  set_where(*memory->worn > zero, memory->unloading, spread(0.5f));

  struct Move move = plain_move(
      choose(flows, x - *memory->side * strongest, elastic_offset),
      one - choose(flows, *memory->holds[0] * *memory->holds[1] * outer.slope, *memory->unloading));
  move.back_flow = one - *memory->unloading;
  move.jump_margin =
      choose(*spring->peak > one, fmin(fabs(x - move.offset), fabs(x - *memory->left_at)), move.jump_margin);
  move.reversal_sensitive = *memory->loading;
  move.holds = *memory->holds[0] * *memory->holds[1];
  return move;
}
