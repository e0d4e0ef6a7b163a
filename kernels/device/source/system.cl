// One thread's system, and its rows of the buffers that layout.h describes.

typedef struct {
  real frequency[ECC_MODES];
  real damping[ECC_MODES];
  real weight[ECC_OUTPUTS][ECC_MODES];
} System;

// The largest |outputs| and energies over some stretch of time.
typedef struct {
  real peak[ECC_OUTPUTS];
  real energy[ECC_MODES];
} Extremes;

#define GROUP_FIELD(name) groups[GROUP * ECC_GROUP_FIELDS + ECC_GROUP_##name]
#define FIELD(row, field) (row)[(field)*ECC_LANES]

FUNCTION size_t row_start(size_t row, size_t fields) { return row * fields * ECC_LANES + LANE; }

#define RESULT_ROW (results + row_start(GROUP, ECC_RESULT_FIELDS))
#define CHECKPOINT_ROW(chunk) (checkpoints + row_start(GROUP_FIELD(CHECKPOINTS) + (chunk), ECC_CHECKPOINT_FIELDS))

FUNCTION unsigned chunks_in(unsigned steps) { return (steps + ECC_CHUNK - 1) / ECC_CHUNK; }

FUNCTION unsigned steps_in_chunk(unsigned steps, unsigned chunk) {
  return min((unsigned)ECC_CHUNK, steps - chunk * ECC_CHUNK);
}

FUNCTION System load_system(GLOBAL const real* systems) {
  GLOBAL const real* row = systems + row_start(GROUP, ECC_SYSTEM_FIELDS);
  System system;
  EACH_MODE(m) {
    system.frequency[m] = FIELD(row, ECC_SYSTEM_FREQUENCY + m);
    system.damping[m] = FIELD(row, ECC_SYSTEM_DAMPING + m);
    EACH_OUTPUT(k) system.weight[k][m] = FIELD(row, ECC_SYSTEM_WEIGHT + k * ECC_MODES + m);
  }
  return system;
}

FUNCTION Scheme load_scheme(GLOBAL const unsigned* groups, GLOBAL const real* ground) {
  const Scheme scheme = {(int)GROUP_FIELD(HALVINGS), ground[ECC_CONSTANT_BETA], ground[ECC_CONSTANT_GAMMA]};
  return scheme;
}

FUNCTION Extremes no_extremes(void) {
  Extremes extremes;
  EACH_OUTPUT(k) extremes.peak[k] = 0;
  EACH_MODE(m) extremes.energy[m] = 0;
  return extremes;
}

FUNCTION Extremes load_extremes(GLOBAL const real* row) {
  Extremes extremes;
  EACH_OUTPUT(k) extremes.peak[k] = FIELD(row, ECC_RESULT_PEAK + k);
  EACH_MODE(m) extremes.energy[m] = FIELD(row, ECC_RESULT_ENERGY + m);
  return extremes;
}

FUNCTION void store_extremes(const Extremes* extremes, GLOBAL real* row) {
  EACH_OUTPUT(k) FIELD(row, ECC_RESULT_PEAK + k) = extremes->peak[k];
  EACH_MODE(m) FIELD(row, ECC_RESULT_ENERGY + m) = extremes->energy[m];
}

FUNCTION void load_states(GLOBAL const real* row, State* x) {
  EACH_MODE(m) x[m] = state_of(FIELD(row, ECC_CHECKPOINT_STATE + 2 * m), FIELD(row, ECC_CHECKPOINT_STATE + 2 * m + 1));
}

FUNCTION void store_states(const State* x, GLOBAL real* row) {
  EACH_MODE(m) {
    FIELD(row, ECC_CHECKPOINT_STATE + 2 * m) = x[m].q;
    FIELD(row, ECC_CHECKPOINT_STATE + 2 * m + 1) = x[m].p;
  }
}

// Starts from rest, or carries on from the last launch.
FUNCTION Extremes resume(int at_start, GLOBAL const real* result_row, GLOBAL real* checkpoint_row, State* x) {
  if (!at_start) {
    load_states(checkpoint_row, x);
    return load_extremes(result_row);
  }
  EACH_MODE(m) x[m] = state_of(0, 0);
  store_states(x, checkpoint_row);
  return no_extremes();
}

// One instruction on a GPU. On a processor, fmax's care for NaN would cost several, and poison() makes it needless.
FUNCTION real larger(real a, real b) {
#ifdef ECC_ON_PROCESSOR
  return a > b ? a : b;
#else
  return fmax(a, b);
#endif
}

FUNCTION real output_size(const System* system, const State* x, int k) {
  real sum = system->weight[k][0] * x[0].q;
  UNROLL for (int m = 1; m < ECC_MODES; ++m) sum += system->weight[k][m] * x[m].q;
  return fabs(sum);
}

FUNCTION void note_point(const System* system, const State* x, Extremes* extremes) {
  EACH_OUTPUT(k) extremes->peak[k] = larger(extremes->peak[k], output_size(system, x, k));
  EACH_MODE(m) extremes->energy[m] = larger(extremes->energy[m], energy_of(x[m]));
}

// Keeps a chunk's extremes for refine(), and the state at its end as the next one's start.
FUNCTION void close_chunk(const Extremes* chunk, const State* x, GLOBAL real* row, Extremes* overall) {
  store_extremes(chunk, row);
  store_states(x, row + ECC_CHECKPOINT_FIELDS * ECC_LANES);
  EACH_OUTPUT(k) overall->peak[k] = larger(overall->peak[k], chunk->peak[k]);
  EACH_MODE(m) overall->energy[m] = larger(overall->energy[m], chunk->energy[m]);
}

// A running maximum can lose a NaN, so the final state has the last word.
FUNCTION void poison(const State* x, Extremes* extremes) {
  EACH_MODE(m) if (!isfinite(x[m].q + x[m].p)) extremes->peak[0] = NAN;
}
