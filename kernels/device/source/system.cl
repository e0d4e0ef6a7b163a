// One thread's system, and its rows of the buffers that layout.h describes.

// Functions take the number of modes as `modes`; the small kernels know it beforehand, so their loops unroll.
#undef MODES
#undef MODE_ROOM
#undef EACH_MODE
#if ECC_GENERAL
#define MODES modes
#define MODE_ROOM ECC_MOST_MODES
#define EACH_MODE(m) _Pragma("unroll 1") for (int m = 0; m < MODES; ++m)
#else
#define MODES ECC_SMALL_MODES
#define MODE_ROOM ECC_SMALL_MODES
#define EACH_MODE(m) UNROLL for (int m = 0; m < MODES; ++m)
#endif
#define MODES_IN_BATCH ((int)groups[ECC_GROUP_MODES])
#define COMPONENT(system, m) (ECC_GENERAL ? (system)->component[m] : 0u)

typedef struct {
  unsigned component[MODE_ROOM];
  real frequency[MODE_ROOM];
  real damping[MODE_ROOM];
  real weight[ECC_OUTPUTS][MODE_ROOM];
} System;

// The largest |outputs| and energies over some stretch of time.
typedef struct {
  real peak[ECC_OUTPUTS];
  real energy[MODE_ROOM];
} Extremes;

#define GROUP_FIELD(name) groups[GROUP * ECC_GROUP_FIELDS + ECC_GROUP_##name]
#define FIELD(row, field) (row)[(field)*ECC_LANES]
#define MODE_FIELD(row, m, field) FIELD(row, ECC_SYSTEM_FIELDS(m) + ECC_SYSTEM_##field)

FUNCTION size_t row_start(size_t row, size_t fields) { return row * fields * ECC_LANES + LANE; }

#define RESULT_ROW (results + row_start(GROUP, ECC_RESULT_FIELDS(MODES)))
#define CHECKPOINT_ROW(chunk) \
  (checkpoints + row_start(GROUP_FIELD(CHECKPOINTS) + (chunk), ECC_CHECKPOINT_FIELDS(MODES)))

FUNCTION unsigned chunks_in(unsigned steps) { return (steps + ECC_CHUNK - 1) / ECC_CHUNK; }

FUNCTION unsigned steps_in_chunk(unsigned steps, unsigned chunk) {
  return min((unsigned)ECC_CHUNK, steps - chunk * ECC_CHUNK);
}

FUNCTION void load_system(int modes, GLOBAL const real* systems, System* system) {
  GLOBAL const real* row = systems + row_start(GROUP, ECC_SYSTEM_FIELDS(MODES));
  EACH_MODE(m) {
    system->component[m] = (unsigned)MODE_FIELD(row, m, COMPONENT);
    system->frequency[m] = MODE_FIELD(row, m, FREQUENCY);
    system->damping[m] = MODE_FIELD(row, m, DAMPING);
    EACH_OUTPUT(k) system->weight[k][m] = MODE_FIELD(row, m, WEIGHT + k);
  }
}

FUNCTION Scheme load_scheme(GLOBAL const unsigned* groups, GLOBAL const real* ground) {
  const Scheme scheme = {(int)GROUP_FIELD(HALVINGS), ground[ECC_CONSTANT_BETA], ground[ECC_CONSTANT_GAMMA]};
  return scheme;
}

FUNCTION void clear_extremes(int modes, Extremes* extremes) {
  EACH_OUTPUT(k) extremes->peak[k] = 0;
  EACH_MODE(m) extremes->energy[m] = 0;
}

FUNCTION void load_extremes(int modes, GLOBAL const real* row, Extremes* extremes) {
  EACH_OUTPUT(k) extremes->peak[k] = FIELD(row, ECC_RESULT_PEAK + k);
  EACH_MODE(m) extremes->energy[m] = FIELD(row, ECC_RESULT_ENERGY + m);
}

FUNCTION void store_extremes(int modes, const Extremes* extremes, GLOBAL real* row) {
  EACH_OUTPUT(k) FIELD(row, ECC_RESULT_PEAK + k) = extremes->peak[k];
  EACH_MODE(m) FIELD(row, ECC_RESULT_ENERGY + m) = extremes->energy[m];
}

FUNCTION void load_states(int modes, GLOBAL const real* row, State* x) {
  EACH_MODE(m)
  x[m] = state_of(FIELD(row, ECC_CHECKPOINT_STATE(MODES) + 2 * m),
                  FIELD(row, ECC_CHECKPOINT_STATE(MODES) + 2 * m + 1));
}

FUNCTION void store_states(int modes, const State* x, GLOBAL real* row) {
  EACH_MODE(m) {
    FIELD(row, ECC_CHECKPOINT_STATE(MODES) + 2 * m) = x[m].q;
    FIELD(row, ECC_CHECKPOINT_STATE(MODES) + 2 * m + 1) = x[m].p;
  }
}

// Starts from rest, or carries on from the last launch.
FUNCTION void resume(int modes, int at_start, GLOBAL const real* result_row, GLOBAL real* checkpoint_row,
                     State* x, Extremes* overall) {
  if (at_start) {
    EACH_MODE(m) x[m] = state_of(0, 0);
    store_states(modes, x, checkpoint_row);
    clear_extremes(modes, overall);
  } else {
    load_states(modes, checkpoint_row, x);
    load_extremes(modes, result_row, overall);
  }
}

// One instruction on a GPU. On a processor, fmax's care for NaN would cost several, and poison(modes) makes
// it needless.
FUNCTION real larger(real a, real b) {
#ifdef ECC_ON_PROCESSOR
  return a > b ? a : b;
#else
  return fmax(a, b);
#endif
}

FUNCTION real output_size(int modes, const System* system, const State* x, int k) {
  real sum = 0;
  EACH_MODE(m) sum = m == 0 ? system->weight[k][m] * x[m].q : sum + system->weight[k][m] * x[m].q;
  return fabs(sum);
}

FUNCTION void note_point(int modes, const System* system, const State* x, Extremes* extremes) {
  EACH_OUTPUT(k) extremes->peak[k] = larger(extremes->peak[k], output_size(modes, system, x, k));
  EACH_MODE(m) extremes->energy[m] = larger(extremes->energy[m], energy_of(x[m]));
}

// Keeps a chunk's extremes for refine(), and the state at its end as the next one's start.
FUNCTION void close_chunk(int modes, const Extremes* chunk, const State* x, GLOBAL real* row,
                          Extremes* overall) {
  store_extremes(modes, chunk, row);
  store_states(modes, x, row + ECC_CHECKPOINT_FIELDS(MODES) * ECC_LANES);
  EACH_OUTPUT(k) overall->peak[k] = larger(overall->peak[k], chunk->peak[k]);
  EACH_MODE(m) overall->energy[m] = larger(overall->energy[m], chunk->energy[m]);
}

// A running maximum can lose a NaN, so the final state has the last word.
FUNCTION void poison(int modes, const State* x, Extremes* extremes) {
  EACH_MODE(m) if (!isfinite(x[m].q + x[m].p)) extremes->peak[0] = NAN;
}
