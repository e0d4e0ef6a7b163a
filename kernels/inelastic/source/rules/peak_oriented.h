// Peak-oriented: Clough's rule as Mahin and Bertero mended it, with Takeda's unloading stiffness.

// Places in the spring's memory. The last two are pairs, for the positive side and the negative one.
enum {
  at_origin = 0,  // where the force last changed sign
  at_trial_origin = 1,
  at_reach = 2,     // the furthest excursion, and at least 1
  at_unloading = 4  // the slope of unloading
};

FUNCTION void start_peak_oriented(struct Element* spring) {
  UNROLL for (int s = 0; s < 2; ++s) spring->memory[at_reach + s] = spring->memory[at_unloading + s] =
      spread(1);
}

// The spring unloads along a softened line. Once its force has changed sign, it heads for the furthest point
// yet reached on that side. After a partial unloading it climbs back to the line that it left.
FUNCTION void try_peak_oriented(struct Element* spring, lanes x, lanes softening) {
  const lanes zero = spread(0);
  const lanes one = spread(1);
  const lanes before = spring->deformation - spring->offset;
  const lanes slope = choose(before < zero, spring->memory[at_unloading + 1], spring->memory[at_unloading]);
  const lanes unloaded = fma(slope, x - spring->deformation, before);
  const lanes side = choose(unloaded < zero, zero - one, one);
  const lanes kept_side = choose(before < zero, zero - side, side);
  spring->memory[at_trial_origin] =
      choose(kept_side < zero, spring->deformation - before / slope, spring->memory[at_origin]);

  // From here on, mirrored to the positive side.
  const lanes ahead = side * x;
  const lanes start = side * spring->memory[at_trial_origin];
  const lanes target =
      fmax(choose(unloaded < zero, spring->memory[at_reach + 1], spring->memory[at_reach]), ahead);
  const lanes reloaded = fma(one - softening, target, softening) * (ahead - start) / (target - start);
  spring->trial_offset = x - side * choose(kept_side < zero, reloaded, fmin(side * unloaded, reloaded));
}

// A new furthest excursion softens that side's unloading to ductility^-degradation, but not below the secant.
FUNCTION void commit_peak_oriented(struct Element* spring, lanes softening, lanes degradation) {
  spring->memory[at_origin] = spring->memory[at_trial_origin];
  const lanes zero = spread(0);
  const lanes x = spring->deformation;
  if (!any_lane(fmax(x - spring->memory[at_reach], zero - x - spring->memory[at_reach + 1]) > zero)) return;
  const lanes ductility = fmax(fabs(x), spread(1));
  const lanes force = fma(spread(1) - softening, ductility, softening);
  const lanes slope = fmax(pow(ductility, zero - degradation), force / ductility);
  const lanes release = ductility - force / slope;  // reloading may not start beyond where unloading ends
  UNROLL for (int s = 0; s < 2; ++s) {
    const lanes side = spread(s == 0 ? 1 : -1);
    const lanes gain = side * x - spring->memory[at_reach + s];
    spring->memory[at_origin] = choose(gain > zero, side * fmin(side * spring->memory[at_origin], release),
                                       spring->memory[at_origin]);
    spring->memory[at_unloading + s] = choose(gain > zero, slope, spring->memory[at_unloading + s]);
    spring->memory[at_reach + s] = choose(gain > zero, ductility, spring->memory[at_reach + s]);
  }
}
