// The stepping kernel. It takes strides of up to eight steps with the state in registers and the record
// staged in shared memory, and leaves each chunk's starting state and sampled extremes for refine().

// Several steps of a mode as one operator.
typedef struct {
  State by_q, by_p;
  State first_tap, last_tap;
  State
      inner_taps[ECC_LONGEST_STRIDE - 1];  // counted back from the last sample, so that indices are constant
} Stride;

FUNCTION Stride stride_of(Step step, unsigned steps) {
  const State rest = state_of(0, 0);
  Stride stride;
  stride.by_q = step.by_q;
  stride.by_p = step.by_p;
  stride.first_tap = step.by_start;
  stride.last_tap = step.by_end;
  State inner = sum_of(step.by_start, advanced(step.by_end, step.by_q, step.by_p, rest));
  UNROLL for (unsigned j = 0; j < ECC_LONGEST_STRIDE - 1; ++j) {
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

// `steps` is a constant at each call of the small kernel, so the inner loop unrolls.
FUNCTION void sweep_chunk(int modes, const System* system, const Stride* strides, const int steps,
                          SHARED_POINTER const real* samples, unsigned count, State* x, Extremes* extremes) {
  for (unsigned n = 0; n < count; n += steps) {
    EACH_MODE(m) {
      SHARED_POINTER const real* a = samples + COMPONENT(system, m) * (ECC_TILE + 1) + n;
      State forced = add_scaled(a[steps], strides[m].last_tap, scaled(a[0], strides[m].first_tap));
      UNROLL for (int j = 0; j < ECC_LONGEST_STRIDE - 1; ++j) if (j + 1 < steps) forced =
          add_scaled(a[steps - 1 - j], strides[m].inner_taps[j], forced);
      x[m] = advanced(x[m], strides[m].by_q, strides[m].by_p, forced);
    }
    note_point(modes, system, x, extremes);
  }
}

KERNEL sweep(ARGUMENTS) {
  const int modes = MODES_IN_BATCH;
  SHARED real tile[(1 + ECC_GENERAL) * (ECC_TILE + 1)];  // [component][sample]
  const unsigned steps = GROUP_FIELD(STEPS);
  const unsigned stride = GROUP_FIELD(STRIDE);
  const unsigned end = min(last, chunks_in(steps));
  if (first >= end) return;  // the whole group leaves together

  System system;
  load_system(modes, systems, &system);
  const Scheme scheme = load_scheme(groups, ground);
  Stride strides[MODE_ROOM];
  EACH_MODE(m) strides[m] = stride_of(step_at(scheme, system.frequency[m], system.damping[m], 0), stride);
  State x[MODE_ROOM];
  Extremes overall;
  resume(modes, first == 0, RESULT_ROW, CHECKPOINT_ROW(first), x, &overall);

  for (unsigned staged = first; staged < end; staged += ECC_TILE / ECC_CHUNK) {
    GLOBAL const real* source = ground + GROUP_FIELD(SAMPLES) + staged * ECC_CHUNK;
    for (unsigned n = LANE; n <= ECC_TILE; n += ECC_LANES) {
      tile[n] = source[n];
      if (ECC_GENERAL) tile[ECC_GENERAL * (ECC_TILE + 1) + n] = source[GROUP_FIELD(PITCH) + n];
    }
    BARRIER();
    for (unsigned chunk = staged; chunk < min(end, staged + ECC_TILE / ECC_CHUNK); ++chunk) {
      SHARED_POINTER const real* samples = tile + (chunk - staged) * ECC_CHUNK;
      const unsigned count = steps_in_chunk(steps, chunk);
      Extremes extremes;
      clear_extremes(modes, &extremes);
      note_point(modes, &system, x, &extremes);
      if (ECC_GENERAL) {
        sweep_chunk(modes, &system, strides, (int)stride, samples, count, x, &extremes);
      } else if (stride == 8) {
        sweep_chunk(modes, &system, strides, 8, samples, count, x, &extremes);
      } else if (stride == 4) {
        sweep_chunk(modes, &system, strides, 4, samples, count, x, &extremes);
      } else if (stride == 2) {
        sweep_chunk(modes, &system, strides, 2, samples, count, x, &extremes);
      } else {
        sweep_chunk(modes, &system, strides, 1, samples, count, x, &extremes);
      }
      close_chunk(modes, &extremes, x, CHECKPOINT_ROW(chunk), &overall);
    }
    BARRIER();
  }
  store_extremes(modes, &overall, RESULT_ROW);
}
