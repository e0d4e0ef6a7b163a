// Yielding floors, one to a thread. The arithmetic is that of kernels/inelastic/source, which the CPU runs
// too.

#define FLOOR_FIELDS (sizeof(struct Floor) / sizeof(real))
#define ELEMENT_FIELDS (sizeof(struct Element) / sizeof(real))

// Takes steps [first, last), counted from where each group stood when it came. The floors wait in `results`
// between launches.
KERNEL inelastic(ARGUMENTS) {
  GLOBAL const unsigned* group = groups + GROUP * ECC_YIELD_FIELDS;
  const struct Scheme scheme = {ground[0],
                                ground[1],
                                group[ECC_YIELD_SAMPLES],
                                group[ECC_YIELD_SUBSTEPS],
                                group[ECC_YIELD_ALONG],
                                group[ECC_YIELD_SPRINGS],
                                (enum Rule)group[ECC_YIELD_RULE]};
  const unsigned spring_fields = scheme.springs * ELEMENT_FIELDS;
  GLOBAL real* held_floor = results + GROUP * (FLOOR_FIELDS + spring_fields) * ECC_LANES + LANE;
  GLOBAL real* held_springs = held_floor + FLOOR_FIELDS * ECC_LANES;

  struct Floor slab;
  UNROLL for (unsigned f = 0; f < FLOOR_FIELDS; ++f)((real*)&slab)[f] = held_floor[f * ECC_LANES];
  const unsigned steps = (unsigned)slab.steps;
  first += group[ECC_YIELD_TAKEN];
  last += group[ECC_YIELD_TAKEN];
  if (first >= steps || slab.stop > 0) return;

  struct Element springs[ECC_MOST_SPRINGS];
  for (unsigned f = 0; f < spring_fields; ++f) ((real*)springs)[f] = held_springs[f * ECC_LANES];
  take_steps(&slab, springs, scheme, ground + group[ECC_YIELD_GROUND], first, last < steps ? last : steps);
  UNROLL for (unsigned f = 0; f < FLOOR_FIELDS; ++f) held_floor[f * ECC_LANES] = ((real*)&slab)[f];
  for (unsigned f = 0; f < spring_fields; ++f) held_springs[f * ECC_LANES] = ((real*)springs)[f];
}
