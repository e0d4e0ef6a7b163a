// One thread's system, and its rows of the buffers that layout.h describes.

#define MODES ECC_SHAPE
#define OUTPUTS ECC_OUTPUTS(ECC_SHAPE)
#define COMPONENTS (MODES > ECC_MODES_A_COMPONENT ? 2 : 1)
#define COMPONENT(m) ((unsigned)(m) / ECC_MODES_A_COMPONENT)
#define EACH_MODE(m) UNROLL for (int m = 0; m < MODES; ++m)
#define EACH_OUTPUT(k) UNROLL for (int k = 0; k < OUTPUTS; ++k)
#define EACH_COMPONENT(c) UNROLL for (int c = 0; c < COMPONENTS; ++c)

typedef struct {
  real frequency[MODES];
  real damping[MODES];
  real weight[OUTPUTS][MODES];
} System;

// The largest |outputs| and energies over some stretch of time.
typedef struct {
  real peak[OUTPUTS];
  real energy[MODES];
} Extremes;

#define FIELD(row, field) (row)[(field)*ECC_LANES]
#define STATE_FIELD(row, m, part) FIELD(row, ECC_RESULT_FIELDS(MODES, OUTPUTS) + 2 * (m) + (part))

FUNCTION size_t row_start(size_t row, size_t fields) { return row * fields * ECC_LANES + LANE; }

#define RESULT_ROW (results + row_start(GROUP, ECC_RESULT_FIELDS(MODES, OUTPUTS)))
#define CHECKPOINT_ROW(chunk) \
  (checkpoints + row_start(GROUP_FIELD(CHECKPOINTS) + (chunk), ECC_CHECKPOINT_FIELDS(MODES, OUTPUTS)))

FUNCTION void load_system(GLOBAL const unsigned* groups, GLOBAL const real* systems,
                          GLOBAL const real* ground, System* system) {
  EACH_MODE(m) {
    GLOBAL const real* fields = &FIELD(systems + GROUP_FIELD(SYSTEMS) + LANE, ECC_SYSTEM_FIELDS(m, OUTPUTS));
    const Mode mode = load_mode(fields, ground + GROUP_FIELD(TIME_STEP));
    system->frequency[m] = mode.frequency;
    system->damping[m] = mode.damping;
    EACH_OUTPUT(k) system->weight[k][m] = FIELD(fields, ECC_SYSTEM_WEIGHT + k);
  }
}

FUNCTION void clear_extremes(Extremes* extremes) {
  EACH_OUTPUT(k) extremes->peak[k] = 0;
  EACH_MODE(m) extremes->energy[m] = 0;
}

FUNCTION void load_extremes(GLOBAL const real* row, Extremes* extremes) {
  EACH_OUTPUT(k) extremes->peak[k] = FIELD(row, k);
  EACH_MODE(m) extremes->energy[m] = FIELD(row, OUTPUTS + m);
}

FUNCTION void store_extremes(const Extremes* extremes, GLOBAL real* row) {
  EACH_OUTPUT(k) FIELD(row, k) = extremes->peak[k];
  EACH_MODE(m) FIELD(row, OUTPUTS + m) = extremes->energy[m];
}

FUNCTION void load_states(GLOBAL const real* row, State* x) {
  EACH_MODE(m)
  x[m] = state_of(STATE_FIELD(row, m, 0), STATE_FIELD(row, m, 1));
}

FUNCTION void store_states(const State* x, GLOBAL real* row) {
  EACH_MODE(m) {
    STATE_FIELD(row, m, 0) = x[m].q;
    STATE_FIELD(row, m, 1) = x[m].p;
  }
}

// Starts from rest, or carries on from the last launch.
FUNCTION void resume(int at_start, GLOBAL const real* result_row, GLOBAL real* checkpoint_row, State* x,
                     Extremes* overall) {
  if (at_start) {
    EACH_MODE(m) x[m] = state_of(0, 0);
    store_states(x, checkpoint_row);
    clear_extremes(overall);
  } else {
    load_states(checkpoint_row, x);
    load_extremes(result_row, overall);
  }
}

FUNCTION real output_size(const System* system, const State* x, int k) {
  real sum = 0;
  EACH_MODE(m) sum = m == 0 ? system->weight[k][m] * x[m].q : sum + system->weight[k][m] * x[m].q;
  return fabs(sum);
}

FUNCTION void note_point(const System* system, const State* x, Extremes* extremes) {
  EACH_OUTPUT(k) extremes->peak[k] = larger(extremes->peak[k], output_size(system, x, k));
  EACH_MODE(m) extremes->energy[m] = larger(extremes->energy[m], energy_of(x[m]));
}

// Keeps a chunk's extremes for refine(), and the state at its end as the next one's start.
FUNCTION void close_chunk(const Extremes* chunk, const State* x, GLOBAL real* row, Extremes* overall) {
  store_extremes(chunk, row);
  store_states(x, row + ECC_CHECKPOINT_FIELDS(MODES, OUTPUTS) * ECC_LANES);
  EACH_OUTPUT(k) overall->peak[k] = larger(overall->peak[k], chunk->peak[k]);
  EACH_MODE(m) overall->energy[m] = larger(overall->energy[m], chunk->energy[m]);
}

// A running maximum can lose a NaN, so the final state has the last word.
FUNCTION void poison(const State* x, Extremes* extremes) {
  EACH_MODE(m) if (!isfinite(x[m].q + x[m].p)) extremes->peak[0] = NAN;
}
