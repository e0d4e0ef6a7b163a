// Peak-oriented: Clough's rule as Mahin and Bertero mended it, with Takeda's unloading stiffness.

// The pairs are for the positive side and the negative one.
struct PeakMemory {
  struct Law law;
  lanes origin[spring_pitch];        // where the force last changed sign
  lanes reach[2][spring_pitch];      // the furthest excursion, and at least 1
  lanes unloading[2][spring_pitch];  // the slope of unloading
};
enum { cells_needed_by_peak_oriented = sizeof(struct PeakMemory) / sizeof(struct Cell) };

FUNCTION void start_peak_oriented(GLOBAL const struct Spring* spring, GLOBAL struct Cell* cells) {
  (void)spring;
  ECC_MEMORY(PeakMemory);
  UNROLL for (int s = 0; s < 2; ++s) * memory->reach[s] = *memory->unloading[s] = spread(1);
}

// A new furthest excursion softens that side's unloading to ductility^-degradation, but not below the secant.
FUNCTION void reach_further(GLOBAL struct PeakMemory* memory, lanes softening, lanes x) {
  const lanes zero = spread(0);
  const lanes ductility = fmax(fabs(x), spread(1));
  const lanes force = fma(spread(1) - softening, ductility, softening);
  const lanes slope = fmax(pow(ductility, zero - *memory->law.degradation), force / ductility);
  const lanes release = ductility - force / slope;  // reloading may not start beyond where unloading ends
  UNROLL for (int s = 0; s < 2; ++s) {
    const lanes side = spread(s == 0 ? 1 : -1);
    const test gains = side * x > *memory->reach[s];
    set_where(gains, memory->origin, side * fmin(side * *memory->origin, release));
    set_where(gains, memory->unloading[s], slope);
    set_where(gains, memory->reach[s], ductility);
  }
}

// The spring unloads along a softened line. Once its force has changed sign, it heads for the furthest point
// yet reached on that side. After a partial unloading it climbs back to the line that it left.
CALLED_FUNCTION struct Move move_peak_oriented(GLOBAL const struct Spring* spring, GLOBAL struct Cell* cells,
                                               lanes x, test reverses) {
  (void)reverses;
  ECC_MEMORY(PeakMemory);
  const lanes zero = spread(0);
  const lanes one = spread(1);
  const lanes softening = *spring->softening;
  const lanes before = *spring->deformation - *spring->offset;
  const lanes slope = choose(before < zero, *memory->unloading[1], *memory->unloading[0]);
  const lanes unloaded = fma(slope, x - *spring->deformation, before);
  const test negative = unloaded < zero;
  const lanes side = choose(negative, zero - one, one);
  const test crosses = choose(before < zero, zero - side, side) < zero;
  set_where(crosses, memory->origin, *spring->deformation - before / slope);

  // From here on, mirrored to the positive side.
  const lanes ahead = side * x;
  const lanes start = side * *memory->origin;
  const lanes reach = choose(negative, *memory->reach[1], *memory->reach[0]);
  const lanes target = fmax(reach, ahead);
  const lanes reloading = fma(one - softening, target, softening) / (target - start);
  const lanes reloaded = reloading * (ahead - start);
  const lanes force = choose(crosses, reloaded, fmin(side * unloaded, reloaded));
  struct Move move = plain_move(x - side * force, choose(force < reloaded, one - slope,
                                                         choose(ahead > reach, softening, one - reloading)));

  if (any_lane(ahead > reach)) reach_further(memory, softening, x);
  const lanes back = choose(negative, *memory->unloading[1], *memory->unloading[0]);
  move.back_flow = one - back;
  move.jump_margin =
      choose(*spring->peak > one, force / choose(force < reloaded, back, reloading), move.jump_margin);
  return move;
}
