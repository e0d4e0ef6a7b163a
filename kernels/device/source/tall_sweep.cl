// The tall kernels that go through the ground: sweep() by stepping, and reduce() from inverse transforms.
// Both leave each chunk's starting state and a bound on each output over it, for refine().

// A span of strides, which lies within one chunk. At the ground's end it may be short, and then its last
// point is repeated.
typedef struct {
  unsigned start;  // in steps
  unsigned stride;
  unsigned count;
  unsigned chunk;
} Span;

FUNCTION Span span_at(unsigned start, unsigned stride, unsigned steps) {
  const Span span = {start, stride, min((unsigned)ECC_SPAN, (steps - start) / stride), start / ECC_CHUNK};
  return span;
}

// Within a chunk, the state so far waits in the next chunk's checkpoint.
FUNCTION State state_before(const Tall* tall, Span span, unsigned m) {
  return load_state(tall, checkpoint(tall, chunks_in(span.start)), m);
}

FUNCTION void close_row(const Tall* tall, Span span, unsigned m, Mode mode, State x, real energy,
                        SHARED_POINTER real* row) {
  for (unsigned j = span.count; j < ECC_SPAN; ++j) row[j + 1] = x.q;
  row[BEND] = bend_of(mode.frequency, mode.damping, energy, tall->chunk_peaks[span.chunk], (real)span.stride);
  real size = 0;
  UNROLL for (int c = 0; c <= ECC_SPAN; ++c) size = larger(size, fabs(row[c]));
  row[REACH] = isfinite(x.q) ? size : NAN;
  store_state(tall, checkpoint(tall, span.chunk + 1), m, x);
  tall->energy[m] = larger(tall->energy[m], energy);
}

#define MINOR_SHARE ((real)0.001)  // of an output's peak so far

// As add_board(), but only for the modes that matter to output k; sums[REACH] gets a bound on the rest. None
// matters where all together cannot reach the peak, as in most of a record.
FUNCTION int screen_board(const Tall* tall, Span span, SHARED_POINTER const real* board, unsigned base,
                          unsigned k, real* sums) {
  UNROLL for (int c = 0; c < COLUMNS; ++c) sums[c] = 0;
  const unsigned rows = min((unsigned)ECC_LANES, tall->modes - base);
  for (unsigned r = 0; r < rows; ++r) {
    const real size = fabs(weight_of(tall, base + r, k));
    sums[BEND] += size * board[r * BOARD_PITCH + BEND];
    sums[REACH] += size * board[r * BOARD_PITCH + REACH];
  }
  const real peak = tall->peak[k];
  if (rows == tall->modes &&
      sums[REACH] + sag_of(tall, k, sums, tall->chunk_peaks[span.chunk], (real)span.stride) < peak)
    return 1;

  sums[REACH] = 0;
  for (unsigned r = 0; r < rows; ++r) {
    const real weight = weight_of(tall, base + r, k);
    SHARED_POINTER const real* row = board + r * BOARD_PITCH;
    if (fabs(weight) * row[REACH] < MINOR_SHARE * peak) {
      sums[REACH] += fabs(weight) * row[REACH];
    } else {
      UNROLL for (int c = 0; c <= ECC_SPAN; ++c) sums[c] += weight * row[c];
    }
  }
  return carry_sums(tall, base, rows, k, sums);
}

FUNCTION void bound_outputs(const Tall* tall, Span span, SHARED_POINTER const real* board, unsigned base) {
  EACH_OWN(k, tall->outputs) {
    real sums[COLUMNS];
    if (!screen_board(tall, span, board, base, k, sums)) continue;
    const real bound = raise_peak(tall, k, sums, sums[REACH]) + sums[REACH] +
                       sag_of(tall, k, sums, tall->chunk_peaks[span.chunk], (real)span.stride);
    GLOBAL real* bounds = bounds_of(tall, span.chunk);
    bounds[k] = span.start % ECC_CHUNK == 0 ? bound : larger(bounds[k], bound);
  }
}

FUNCTION void step_mode(const Tall* tall, Span span, unsigned m, SHARED_POINTER real* row) {
  const Mode mode = mode_of(tall, m);
  const Step step = load_step(tall, 0, m);
  GLOBAL const real* a = tall->samples + mode.component * tall->pitch + span.start;
  State x = state_before(tall, span, m);
  real energy = energy_of(x);
  row[0] = x.q;
  for (unsigned j = 0; j < span.count; ++j) {
    for (unsigned n = 0; n < span.stride; ++n, ++a) x = stepped(x, step, a[0], a[1]);
    row[j + 1] = x.q;
    energy = larger(energy, energy_of(x));
  }
  close_row(tall, span, m, mode, x, energy, row);
}

KERNEL sweep(ARGUMENTS) {
  BOARD(board);
  const unsigned steps = GROUP_FIELD(STEPS);
  const unsigned stride = GROUP_FIELD(STRIDE);
  const unsigned end = min(last * ECC_CHUNK, steps);
  if (first * ECC_CHUNK >= end) return;  // the whole group leaves together

  const Tall tall = tall_of(groups, systems, ground, results, checkpoints);
  if (first == 0) {
    Scheme scheme;
    load_scheme(groups, ground, &scheme);
    start_from_rest(&tall);
    EACH_OWN(m, tall.modes) {
      const Mode mode = mode_of(&tall, m);
      store_step(&tall, 0, m, step_at(scheme, mode.frequency, mode.damping, 0));
    }
  }
  for (unsigned start = first * ECC_CHUNK; start < end; start += ECC_SPAN * stride) {
    const Span span = span_at(start, stride, steps);
    for (unsigned base = 0; base < tall.modes; base += ECC_LANES) {
      if (base + LANE < tall.modes) step_mode(&tall, span, base + LANE, board + LANE * BOARD_PITCH);
      BARRIER();
      bound_outputs(&tall, span, board, base);
      BARRIER();
    }
  }
}

// `piece` is the step at which the transform starts.
FUNCTION void read_mode(const Tall* tall, Span span, unsigned m, unsigned piece,
                        GLOBAL const real* transforms, GLOBAL const real* growth, SHARED_POINTER real* row) {
  const Mode mode = mode_of(tall, m);
  GLOBAL const real* a = tall->samples + mode.component * tall->pitch + piece;
  State x = state_before(tall, span, m);
  Reader reader;
  reader.transform = transforms + ((size_t)GROUP * tall->modes + m) * (ECC_PIECE / span.stride) * 2;
  if (span.start == piece) {
    reader = reader_of(reader.transform, mode.frequency, mode.damping, span.stride);
    start_reading(&reader, x, a[0]);
    store_state(tall, slot(tall, 0), m, reader.by_real);
    store_state(tall, slot(tall, 1), m, reader.by_imaginary);
    store_state(tall, slot(tall, 2), m, reader.by_ground);
    store_state(tall, slot(tall, 3), m, reader.by_q);
    store_state(tall, slot(tall, 4), m, reader.by_p);
  } else {
    reader.by_real = load_state(tall, slot(tall, 0), m);
    reader.by_imaginary = load_state(tall, slot(tall, 1), m);
    reader.by_ground = load_state(tall, slot(tall, 2), m);
    reader.by_q = load_state(tall, slot(tall, 3), m);
    reader.by_p = load_state(tall, slot(tall, 4), m);
    reader.correction = load_state(tall, slot(tall, 5), m);
  }
  real energy = energy_of(x);
  row[0] = x.q;
  unsigned point = (span.start - piece) / span.stride;
  for (unsigned j = 0; j < span.count; ++j) {
    ++point;
    x = read_state(&reader, point, growth[point * span.stride], a[point * span.stride]);
    row[j + 1] = x.q;
    energy = larger(energy, energy_of(x));
  }
  store_state(tall, slot(tall, 5), m, reader.correction);
  close_row(tall, span, m, mode, x, energy, row);
}

// Takes one piece of the ground (`first`).
KERNEL reduce(ARGUMENTS) {
  BOARD(board);
  const unsigned steps = GROUP_FIELD(STEPS);
  const unsigned stride = GROUP_FIELD(STRIDE);
  const unsigned piece = first * ECC_HOP;
  if (piece >= steps) return;

  const Tall tall = tall_of(groups, systems, ground, results, checkpoints);
  if (first == 0) start_from_rest(&tall);
  for (unsigned start = piece; start < min(piece + ECC_HOP, steps); start += ECC_SPAN * stride) {
    const Span span = span_at(start, stride, steps);
    for (unsigned base = 0; base < tall.modes; base += ECC_LANES) {
      if (base + LANE < tall.modes)
        read_mode(&tall, span, base + LANE, piece, transforms, ground + ECC_TABLE_GROWTH,
                  board + LANE * BOARD_PITCH);
      BARRIER();
      bound_outputs(&tall, span, board, base);
      BARRIER();
    }
  }
}
