// The stepping kernel. It takes strides of up to eight steps with the state in registers and the record
// staged in shared memory, and leaves each chunk's starting state and sampled extremes for refine().

#define LONGEST_STRIDE ECC_LONGEST_STRIDE(ECC_SHAPE)

// Several steps of a mode as one operator.
typedef struct {
  State by_q, by_p;
  State first_tap, last_tap;
  State inner_taps[LONGEST_STRIDE - 1];  // counted back from the last sample, so that indices are constant
} Stride;

FUNCTION Stride stride_of(Step step, unsigned steps) {
  const State rest = state_of(0, 0);
  Stride stride;
  stride.by_q = step.by_q;
  stride.by_p = step.by_p;
  stride.first_tap = step.by_start;
  stride.last_tap = step.by_end;
  State inner = sum_of(step.by_start, advanced(step.by_end, step.by_q, step.by_p, rest));
  UNROLL for (unsigned j = 0; j < LONGEST_STRIDE - 1; ++j) {
    stride.inner_taps[j] = inner;
    if (j + 1 < steps) {
      inner = advanced(inner, step.by_q, step.by_p, rest);
      stride.first_tap = advanced(stride.first_tap, step.by_q, step.by_p, rest);
      stride.by_q = advanced(stride.by_q, step.by_q, step.by_p, step.by_q);
      stride.by_p = advanced(stride.by_p, step.by_q, step.by_p, step.by_p);
    }
  }
  return stride;
}

#define EACH_PART(i) UNROLL for (int i = 0; i < 2 * MODES; ++i)

FUNCTION real part_of(State x, int i) { return i % 2 == 0 ? x.q : x.p; }

// As note_point(), for states as [mode][q, p]. A processor takes such plain numbers four at a time.
FUNCTION void note_parts(const System* system, const real* parts, Extremes* extremes) {
  EACH_OUTPUT(k) {
    real sum = system->weight[k][0] * parts[0];
    EACH_MODE(m) if (m > 0) sum += system->weight[k][m] * parts[2 * m];
    extremes->peak[k] = larger(extremes->peak[k], fabs(sum));
  }
  EACH_MODE(m)
  extremes->energy[m] =
      larger(extremes->energy[m], parts[2 * m] * parts[2 * m] + parts[2 * m + 1] * parts[2 * m + 1]);
}

// `steps` is a constant at each call, so the inner loop unrolls.
FUNCTION void sweep_chunk(const System* system, const Stride* strides, const int steps,
                          SHARED_POINTER const real* samples, unsigned count, State* x, Extremes* extremes) {
  real parts[2 * MODES];
  EACH_PART(i) parts[i] = part_of(x[i / 2], i);
  for (unsigned n = 0; n < count; n += steps) {
    real next[2 * MODES];
    EACH_PART(i) {
      const int m = i / 2;
      const Stride* stride = &strides[m];
      SHARED_POINTER const real* a = samples + COMPONENT(m) * (ECC_TILE + 1) + n;
      real change = a[steps] * part_of(stride->last_tap, i) + a[0] * part_of(stride->first_tap, i);
      UNROLL for (int j = 0; j < LONGEST_STRIDE - 1; ++j) if (j + 1 < steps) change +=
          a[steps - 1 - j] * part_of(stride->inner_taps[j], i);
      change += parts[2 * m] * part_of(stride->by_q, i);
      change += parts[2 * m + 1] * part_of(stride->by_p, i);
      next[i] = parts[i] + change;
    }
    EACH_PART(i) parts[i] = next[i];
    note_parts(system, parts, extremes);
  }
  EACH_MODE(m) x[m] = state_of(parts[2 * m], parts[2 * m + 1]);
}

KERNEL sweep(ARGUMENTS) {
  SHARED real tile[COMPONENTS * (ECC_TILE + 1)];  // [component][sample]
  const unsigned steps = GROUP_FIELD(STEPS);
  const unsigned stride = GROUP_FIELD(STRIDE);
  const unsigned end = min(last, chunks_in(steps));
  if (first >= end) return;  // the whole group leaves together

  System system;
  load_system(groups, systems, ground, &system);
  Scheme scheme;
  load_scheme(groups, ground, &scheme);
  Stride strides[MODES];
  EACH_MODE(m) strides[m] = stride_of(step_at(scheme, system.frequency[m], system.damping[m], 0), stride);
  State x[MODES];
  Extremes overall;
  resume(first == 0, RESULT_ROW, CHECKPOINT_ROW(first), x, &overall);

  for (unsigned staged = first; staged < end; staged += ECC_TILE / ECC_CHUNK) {
    GLOBAL const real* source = ground + GROUP_FIELD(SAMPLES) + staged * ECC_CHUNK;
    for (unsigned n = LANE; n <= ECC_TILE; n += ECC_LANES)
      EACH_COMPONENT(c) tile[c * (ECC_TILE + 1) + n] = source[c * GROUP_FIELD(PITCH) + n];
    BARRIER();
    for (unsigned chunk = staged; chunk < min(end, staged + ECC_TILE / ECC_CHUNK); ++chunk) {
      SHARED_POINTER const real* samples = tile + (chunk - staged) * ECC_CHUNK;
      const unsigned count = steps_in_chunk(steps, chunk);
      Extremes extremes;
      clear_extremes(&extremes);
      note_point(&system, x, &extremes);
      if (LONGEST_STRIDE == 8 && stride == 8) {
        sweep_chunk(&system, strides, 8, samples, count, x, &extremes);
      } else if (stride == 4) {
        sweep_chunk(&system, strides, 4, samples, count, x, &extremes);
      } else if (stride == 2) {
        sweep_chunk(&system, strides, 2, samples, count, x, &extremes);
      } else {
        sweep_chunk(&system, strides, 1, samples, count, x, &extremes);
      }
      close_chunk(&extremes, x, CHECKPOINT_ROW(chunk), &overall);
    }
    BARRIER();
  }
  store_extremes(&overall, RESULT_ROW);
}
