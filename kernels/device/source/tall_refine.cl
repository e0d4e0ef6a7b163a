// A tall system's peaks in continuous time, by the bounds of refine.cl. The group goes back to the chunks
// that could hold a peak, and then follows the free vibration. It takes them in spans of single steps; an
// interval that stays open becomes a span of its own, one depth further down. The first thread chooses each
// span.

#define DEPTHS 9
#define HALVINGS_A_DEPTH 4
#define RISES (1u << ECC_SPAN)  // in a vote, beside a bit for each open interval

// Each depth keeps its operator and its span's starting state. The end of the span at depth 0 follows them.
#define STEP_SLOT(depth) ((depth) * (SLOTS_A_STEP + 1))
#define START_SLOT(depth) (STEP_SLOT(depth) + SLOTS_A_STEP)
#define END_SLOT STEP_SLOT(DEPTHS)
#if END_SLOT >= ECC_TALL_WORKING_ROWS
#error "the working space needs a row for each slot"
#endif

// What each thread has found out about its outputs.
typedef struct {
  unsigned vote[ECC_LANES];   // on the last span
  unsigned chunk[ECC_LANES];  // the next that could hold a peak
  real peak[ECC_LANES];       // the largest
} Findings;

// The span to take, and the way down to it.
typedef struct {
  int done;
  unsigned start;       // of the span at depth 0, in steps
  unsigned count;       // of its intervals
  unsigned next_chunk;  // the first that has not been entered
  int from_checkpoint;
  int rises;
  unsigned free_spans;  // left to take, with this one; 0 under the ground
  real stretch;         // the length of an interval at depth 0, in the ground's steps
  Scheme scheme;
  real ground_peak;
  real floor_size;
  int depth;
  int depths_made;  // that have their operators
  int makes_depth;
  unsigned open[DEPTHS];     // intervals still to divide, a bit for each
  unsigned divided[DEPTHS];  // the interval that the next depth divides
  real offset[DEPTHS];       // where the span starts within its step
  real length[DEPTHS];       // of an interval
} Path;

FUNCTION real ceiling_of(real peak, real floor_size, GLOBAL const real* ground) {
  return peak + ground[ECC_CONSTANT_SEARCH_SHARE] * larger(peak, floor_size);
}

FUNCTION unsigned voters(const Tall* tall) { return min(tall->outputs, (unsigned)ECC_LANES); }

FUNCTION real floor_of(const Tall* tall, SHARED_POINTER const Findings* findings, GLOBAL const real* ground) {
  real largest = 0;
  for (unsigned i = 0; i < voters(tall); ++i) largest = larger(findings->peak[i], largest);
  return ground[ECC_CONSTANT_SEARCH_FLOOR] * largest;
}

// The first chunk from `chunk` on that could hold a peak of one of this thread's outputs, or `end`.
FUNCTION unsigned find_open_chunk(const Tall* tall, unsigned chunk, unsigned end, real floor_size,
                                  GLOBAL const real* ground) {
  for (; chunk < end; ++chunk) EACH_OWN(k, tall->outputs)
  if (bounds_of(tall, chunk)[k] > ceiling_of(tall->peak[k], floor_size, ground)) return chunk;
  return end;
}

FUNCTION void start_path(SHARED_POINTER Path* path, Scheme scheme, unsigned first) {
  path->done = path->rises = path->depth = path->depths_made = 0;
  path->start = path->count = path->free_spans = 0;
  path->next_chunk = first;
  path->stretch = 1;
  path->scheme = scheme;
  path->length[0] = 1;
}

// Goes down into the first open interval, if any depth has one.
FUNCTION int descend(const Tall* tall, SHARED_POINTER Path* path) {
  int depth = path->depth;
  while (depth > 0 && path->open[depth] == 0) --depth;
  path->depth = depth;
  if (path->open[depth] == 0) return 0;
  if (depth + 1 == DEPTHS) {
    tall->peak[0] = NAN;
    path->done = 1;
    return 1;
  }
  unsigned interval = 0;
  while ((path->open[depth] >> interval & 1) == 0) ++interval;
  path->open[depth] &= ~(1u << interval);
  path->divided[depth] = interval;
  path->offset[depth + 1] = depth == 0 ? 0 : path->offset[depth] + (real)interval * path->length[depth];
  path->length[depth + 1] = path->length[depth] / ECC_SPAN;
  path->depth = depth + 1;
  return 1;
}

// Sets out whole spans that end exactly at the horizon. `elapsed` is the steps since the end of the record.
FUNCTION void start_free_vibration(const Tall* tall, SHARED_POINTER Path* path, real elapsed,
                                   GLOBAL const real* ground) {
  const real remaining = ground[ECC_CONSTANT_HORIZON] / slowest_of(tall) - elapsed;
  path->done = !(remaining > 0);
  if (path->done) return;
  real fastest = 0;
  for (unsigned m = 0; m < tall->modes; ++m) fastest = fmax(fastest, mode_of(tall, m).frequency);
  path->free_spans = (unsigned)ceil(fmin(fastest * remaining, (real)MOST_FREE_STEPS) / ECC_SPAN);
  path->stretch = remaining / (real)(path->free_spans * ECC_SPAN);
  path->scheme = stretched(path->scheme, path->stretch);
  path->count = ECC_SPAN;
  path->ground_peak = 0;
  path->depths_made = 0;
}

// Moves on at depth 0. Nothing is carried from chunk to chunk but the peaks, so the way launches are cut
// changes no value.
FUNCTION void move_on(const Tall* tall, SHARED_POINTER Path* path, unsigned open_chunk, unsigned end,
                      GLOBAL const unsigned* groups, GLOBAL const real* ground) {
  const unsigned steps = GROUP_FIELD(STEPS);
  path->from_checkpoint = 0;
  if (path->free_spans > 0) {
    path->done = --path->free_spans == 0 || !path->rises;
    return;
  }
  path->start += path->count;
  if (path->start % ECC_CHUNK == 0 || path->start == steps) {
    path->from_checkpoint = 1;
    path->next_chunk = open_chunk + 1;
    if (open_chunk == end) {
      path->done = end < chunks_in(steps);
      if (!path->done)
        start_free_vibration(tall, path, (real)((int)steps - (int)GROUP_FIELD(RECORD_STEPS)), ground);
      return;
    }
    path->start = open_chunk * ECC_CHUNK;
    path->ground_peak = tall->chunk_peaks[open_chunk];
  }
  path->count = min((unsigned)ECC_SPAN, steps - path->start);
}

FUNCTION void choose_span(const Tall* tall, SHARED_POINTER Path* path,
                          SHARED_POINTER const Findings* findings, unsigned end,
                          GLOBAL const unsigned* groups, GLOBAL const real* ground) {
  unsigned votes = 0;
  unsigned open_chunk = end;
  for (unsigned i = 0; i < voters(tall); ++i) {
    votes |= findings->vote[i];
    open_chunk = min(open_chunk, findings->chunk[i]);
  }
  if (path->depth == 0) path->rises = (votes & RISES) != 0;
  path->open[path->depth] = votes & ((1u << (path->depth == 0 ? path->count : (unsigned)ECC_SPAN)) - 1);
  if (!descend(tall, path)) move_on(tall, path, open_chunk, end, groups, ground);
  path->makes_depth = path->depth == path->depths_made;
  path->depths_made += path->makes_depth;
  path->floor_size = floor_of(tall, findings, ground);
}

// The ground at a point of the path's span at some depth.
FUNCTION real ground_at(SHARED_POINTER const Path* path, GLOBAL const real* samples, int depth,
                        unsigned point) {
  if (path->free_spans > 0) return 0;
  if (depth == 0) return samples[path->start + point];
  GLOBAL const real* ends = samples + path->start + path->divided[0];
  return ends[0] + (ends[1] - ends[0]) * (path->offset[depth] + (real)point * path->length[depth]);
}

FUNCTION State starting_state(const Tall* tall, SHARED_POINTER const Path* path, unsigned m,
                              GLOBAL const real* samples) {
  const int above = path->depth - 1;
  if (above < 0)
    return load_state(
        tall, path->from_checkpoint ? checkpoint(tall, path->next_chunk - 1) : slot(tall, END_SLOT), m);
  const Step step = load_step(tall, STEP_SLOT(above), m);
  State x = load_state(tall, slot(tall, START_SLOT(above)), m);
  for (unsigned j = 0; j < path->divided[above]; ++j)
    x = stepped(x, step, ground_at(path, samples, above, j), ground_at(path, samples, above, j + 1));
  return x;
}

FUNCTION void follow_mode(const Tall* tall, SHARED_POINTER const Path* path, unsigned m,
                          SHARED_POINTER real* row) {
  const Mode mode = mode_of(tall, m);
  const real frequency = mode.frequency * path->stretch;
  const int depth = path->depth;
  const unsigned count = depth == 0 ? path->count : ECC_SPAN;
  GLOBAL const real* samples = tall->samples + mode.component * tall->pitch;
  if (path->makes_depth)
    store_step(tall, STEP_SLOT(depth), m,
               step_at(path->scheme, frequency, mode.damping, depth * HALVINGS_A_DEPTH));
  State x = starting_state(tall, path, m, samples);
  store_state(tall, slot(tall, START_SLOT(depth)), m, x);
  const Step step = load_step(tall, STEP_SLOT(depth), m);
  real energy = energy_of(x);
  real before = ground_at(path, samples, depth, 0);
  row[0] = x.q;
  for (unsigned j = 1; j <= ECC_SPAN; ++j) {
    if (j <= count) {
      const real after = ground_at(path, samples, depth, j);
      x = stepped(x, step, before, after);
      energy = larger(energy, energy_of(x));
      before = after;
    }
    row[j] = x.q;
  }
  row[BEND] = bend_of(frequency, mode.damping, energy, path->ground_peak, path->length[depth]);
  row[REACH] = sqrt(energy_of(x));
  if (depth == 0) store_state(tall, slot(tall, END_SLOT), m, x);
}

FUNCTION void vote(const Tall* tall, SHARED_POINTER const Path* path, SHARED_POINTER const real* board,
                   unsigned base, SHARED_POINTER Findings* findings, GLOBAL const real* ground) {
  unsigned votes = 0;
  EACH_OWN(k, tall->outputs) {
    real sums[COLUMNS];
    if (!add_board(tall, board, base, k, sums)) continue;
    raise_peak(tall, k, sums, 0);
    const real ceiling = ceiling_of(tall->peak[k], path->floor_size, ground);
    const real sag = sag_of(tall, k, sums, path->ground_peak, path->length[path->depth]);
    UNROLL for (int j = 0; j < ECC_SPAN; ++j) if (larger(fabs(sums[j]), fabs(sums[j + 1])) + sag > ceiling)
        votes |= 1u << j;
    if (sums[REACH] > ceiling) votes |= RISES;
    findings->peak[LANE] = larger(tall->peak[k], findings->peak[LANE]);
  }
  findings->vote[LANE] = votes;
}

KERNEL refine(ARGUMENTS) {
  BOARD(board);
  SHARED Findings findings;
  SHARED Path path;
  const unsigned chunks = chunks_in(GROUP_FIELD(STEPS));
  const unsigned end = min(last, chunks);
  if (first >= end) return;  // the whole group leaves together

  const Tall tall = tall_of(groups, systems, ground, results, checkpoints);
  if (end == chunks) EACH_OWN(m, tall.modes) tall.energy[m] = sqrt(tall.energy[m]);
  findings.vote[LANE] = 0;
  findings.chunk[LANE] = first;
  findings.peak[LANE] = 0;
  EACH_OWN(k, tall.outputs) findings.peak[LANE] = larger(tall.peak[k], findings.peak[LANE]);
  Scheme scheme;
  load_scheme(groups, ground, &scheme);
  if (LANE == 0) start_path(&path, scheme, first);
  BARRIER();

  for (;;) {
    if (LANE < tall.outputs)
      findings.chunk[LANE] = find_open_chunk(&tall, max(findings.chunk[LANE], path.next_chunk), end,
                                             floor_of(&tall, &findings, ground), ground);
    BARRIER();
    if (LANE == 0) choose_span(&tall, &path, &findings, end, groups, ground);
    BARRIER();
    if (path.done) break;
    for (unsigned base = 0; base < tall.modes; base += ECC_LANES) {
      if (base + LANE < tall.modes) follow_mode(&tall, &path, base + LANE, board + LANE * BOARD_PITCH);
      BARRIER();
      vote(&tall, &path, board, base, &findings, ground);
      BARRIER();
    }
  }
}
