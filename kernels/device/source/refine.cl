// The peak in continuous time, by the bounds of kernels/cpu/peak_search-inl.hpp. Each thread goes back to
// just those chunks that could hold one of its peaks, and then follows the free vibration.

#define DEEPEST_LEVEL 31
#define MOST_FREE_STEPS 4096
#define FREE_STEPS_A_CHECK 16

typedef struct {
  System system;
  Scheme scheme;
  unsigned pitch;
  real peak[ECC_OUTPUTS];
  real allowance[ECC_OUTPUTS];
  real curvature[ECC_OUTPUTS];
  int depth;  // the deepest level of the ladder that is made
  int unresolved;
} Search;

// The operators for a step's halves, quarters and so on. Apart from Search, since only this needs memory.
typedef struct {
  Step at[ECC_GENERAL ? 1 : DEEPEST_LEVEL + 1][MODE_ROOM];
} Ladder;

// The general kernel has room for one level at a time.
FUNCTION const Step* steps_at(int modes, Search* search, Ladder* ladder, int wanted) {
  const int row = ECC_GENERAL ? 0 : wanted;
  if (ECC_GENERAL ? wanted == search->depth : wanted <= search->depth) return ladder->at[row];
  search->depth = ECC_GENERAL ? wanted : min(wanted + 5, DEEPEST_LEVEL);
  EACH_MODE(m) {
    Step step =
        step_at(search->scheme, search->system.frequency[m], search->system.damping[m], search->depth);
    for (int level = search->depth; level > 0 && !ECC_GENERAL; --level) {
      ladder->at[level][m] = step;
      step = doubled(step);
    }
    if (ECC_GENERAL) ladder->at[0][m] = step;
  }
  return ladder->at[row];
}

FUNCTION void set_allowances(Search* search, GLOBAL const real* ground) {
  real floor_size = 0;
  EACH_OUTPUT(k) floor_size = larger(floor_size, ground[ECC_CONSTANT_SEARCH_FLOOR] * search->peak[k]);
  EACH_OUTPUT(k)
  search->allowance[k] = ground[ECC_CONSTANT_SEARCH_SHARE] * larger(search->peak[k], floor_size);
}

// `energy` is the largest at points `stride` steps apart.
FUNCTION void set_curvatures(int modes, Search* search, const real* energy, real ground_peak, real stride) {
  real bend[MODE_ROOM];
  EACH_MODE(m) {
    const real frequency = search->system.frequency[m];
    const real gain = sqrt(1 + 4 * search->system.damping[m] * search->system.damping[m]);
    bend[m] = gain * (frequency * frequency * sqrt(energy[m]) +
                      fmin(frequency * stride, 1 + 6 / frequency) * ground_peak);
  }
  EACH_OUTPUT(k) {
    real first_total = 0;  // of the weights, for each component
    real second_total = 0;
    real curvature = 0;
    EACH_MODE(m) {
      if (COMPONENT(&search->system, m) == 0) {
        first_total += search->system.weight[k][m];
      } else {
        second_total += search->system.weight[k][m];
      }
      curvature += fabs(search->system.weight[k][m]) * bend[m];
    }
    search->curvature[k] = curvature + (fabs(first_total) + fabs(second_total)) * ground_peak;
  }
}

// Whether an interval with these |outputs| at its ends could hold a peak.
FUNCTION int is_open(const Search* search, const real* left, const real* right, real length) {
  int open = 0;
  EACH_OUTPUT(k)
  open |= larger(left[k], right[k]) + length * length / 8 * search->curvature[k] >
          search->peak[k] + search->allowance[k];
  return open;
}

FUNCTION void measure(int modes, Search* search, const State* x, real* sizes) {
  EACH_OUTPUT(k) {
    sizes[k] = output_size(modes, &search->system, x, k);
    search->peak[k] = larger(search->peak[k], sizes[k]);
  }
}

// The ground at the two ends of a step, for each component.
typedef struct {
  real start[1 + ECC_GENERAL];
  real end[1 + ECC_GENERAL];
} Ends;

// Searches one step depth first. It needs no stack: an open interval is simply tried again at half the
// length.
FUNCTION void divide(int modes, Search* search, Ladder* ladder, const State* start, Ends ends) {
  const unsigned whole = 1u << DEEPEST_LEVEL;
  State x[MODE_ROOM];
  EACH_MODE(m) x[m] = start[m];
  real left[ECC_OUTPUTS];
  measure(modes, search, x, left);
  int level = 1;
  for (unsigned position = 0; position < whole;) {
    const Step* steps = steps_at(modes, search, ladder, level);
    const unsigned length = whole >> level;
    State next[MODE_ROOM];
    EACH_MODE(m) {
      const real a0 = ends.start[COMPONENT(&search->system, m)];
      const real rise = (ends.end[COMPONENT(&search->system, m)] - a0) / (real)whole;
      next[m] = stepped(x[m], steps[m], a0 + rise * (real)position, a0 + rise * (real)(position + length));
    }
    real right[ECC_OUTPUTS];
    measure(modes, search, next, right);
    if (is_open(search, left, right, (real)length / (real)whole)) {
      if (++level <= DEEPEST_LEVEL) continue;
      search->unresolved = 1;
      return;
    }
    EACH_MODE(m) x[m] = next[m];
    EACH_OUTPUT(k) left[k] = right[k];
    position += length;
    while (level > 1 && (position & (whole >> level)) == 0) --level;
  }
}

// Takes `count` steps from `x`, dividing the open ones. `moving` is 0 for a still ground, and otherwise 1.
FUNCTION void walk(int modes, Search* search, Ladder* ladder, const Step* steps, State* x,
                   GLOBAL const real* samples, real moving, unsigned count) {
  real left[ECC_OUTPUTS];
  measure(modes, search, x, left);
  for (unsigned n = 0; n < count; ++n) {
    Ends ends;
    UNROLL for (unsigned component = 0; component <= ECC_GENERAL; ++component) {
      ends.start[component] = moving * samples[component * search->pitch + n];
      ends.end[component] = moving * samples[component * search->pitch + n + 1];
    }
    State next[MODE_ROOM];
    EACH_MODE(m)
    next[m] = stepped(x[m], steps[m], ends.start[COMPONENT(&search->system, m)],
                      ends.end[COMPONENT(&search->system, m)]);
    real right[ECC_OUTPUTS];
    measure(modes, search, next, right);
    if (is_open(search, left, right, 1)) divide(modes, search, ladder, x, ends);
    EACH_MODE(m) x[m] = next[m];
    EACH_OUTPUT(k) left[k] = right[k];
  }
}

FUNCTION void make_steps(int modes, Search* search, Step* steps) {
  EACH_MODE(m) steps[m] = step_at(search->scheme, search->system.frequency[m], search->system.damping[m], 0);
  search->depth = 0;
}

FUNCTION int can_rise(int modes, const Search* search, const real* energy) {
  int rises = 0;
  EACH_OUTPUT(k) {
    real reach = 0;
    EACH_MODE(m) reach += fabs(search->system.weight[k][m]) * sqrt(energy[m]);
    rises |= reach > search->peak[k] + search->allowance[k];
  }
  return rises;
}

// Takes steps that end exactly at the horizon. `elapsed` is the steps since the end of the record.
FUNCTION void follow_free_vibration(int modes, Search* search, Ladder* ladder, State* x, real elapsed,
                                    GLOBAL const real* ground, GLOBAL const real* samples) {
  real slowest = search->system.frequency[0];
  real fastest = slowest;
  EACH_MODE(m) {
    slowest = fmin(slowest, search->system.frequency[m]);
    fastest = fmax(fastest, search->system.frequency[m]);
  }
  const real remaining = ground[ECC_CONSTANT_HORIZON] / slowest - elapsed;
  if (!(remaining > 0)) return;
  const unsigned count = (unsigned)fmin(ceil(fastest * remaining), (real)MOST_FREE_STEPS);
  const real length = remaining / (real)count;
  if (search->scheme.halvings > 0 && length > 1) search->scheme.halvings += ilogb(length) + 1;
  EACH_MODE(m) search->system.frequency[m] *= length;

  Step steps[MODE_ROOM];
  for (unsigned done = 0; done < count; done += FREE_STEPS_A_CHECK) {
    real energy[MODE_ROOM];
    EACH_MODE(m) energy[m] = energy_of(x[m]);
    if (!can_rise(modes, search, energy)) return;
    if (done == 0) make_steps(modes, search, steps);
    set_curvatures(modes, search, energy, 0, 1);
    walk(modes, search, ladder, steps, x, samples, 0, min((unsigned)FREE_STEPS_A_CHECK, count - done));
    set_allowances(search, ground);
  }
}

KERNEL refine(ARGUMENTS) {
  const int modes = MODES_IN_BATCH;
  const unsigned total_steps = GROUP_FIELD(STEPS);
  const unsigned chunks = chunks_in(total_steps);
  const unsigned end = min(last, chunks);
  if (first >= end) return;

  GLOBAL const real* samples = ground + GROUP_FIELD(SAMPLES);
  GLOBAL const real* chunk_peaks = ground + GROUP_FIELD(CHUNK_PEAKS);
  const real stride = (real)GROUP_FIELD(STRIDE);
  Extremes overall;
  load_extremes(modes, RESULT_ROW, &overall);
  Search search;
  Ladder ladder;
  load_system(modes, systems, &search.system);
  search.scheme = load_scheme(groups, ground);
  search.pitch = GROUP_FIELD(PITCH);
  search.unresolved = !isfinite(overall.peak[0]);
  EACH_OUTPUT(k) search.peak[k] = overall.peak[k];
  Step steps[MODE_ROOM];
  make_steps(modes, &search, steps);

  // Nothing is carried from chunk to chunk but the peaks, so the way launches are cut changes no value.
  State x[MODE_ROOM];
  for (unsigned chunk = first;; ++chunk) {
    set_allowances(&search, ground);
    for (; chunk < end; ++chunk) {  // threads find their own next chunks, and then work side by side
      Extremes extremes;
      load_extremes(modes, CHECKPOINT_ROW(chunk), &extremes);
      set_curvatures(modes, &search, extremes.energy, chunk_peaks[chunk], stride);
      if (is_open(&search, extremes.peak, extremes.peak, stride)) break;
    }
    if (chunk >= end) break;
    load_states(modes, CHECKPOINT_ROW(chunk), x);
    search.depth = 0;
    walk(modes, &search, &ladder, steps, x, samples + chunk * ECC_CHUNK, 1,
         steps_in_chunk(total_steps, chunk));
  }

  load_states(modes, CHECKPOINT_ROW(chunks), x);
  if (end == chunks)
    follow_free_vibration(modes, &search, &ladder, x,
                          (real)((int)total_steps - (int)GROUP_FIELD(RECORD_STEPS)), ground, samples);
  EACH_OUTPUT(k) overall.peak[k] = search.peak[k];
  if (search.unresolved) overall.peak[0] = NAN;
  poison(modes, x, &overall);
  store_extremes(modes, &overall, RESULT_ROW);
}
