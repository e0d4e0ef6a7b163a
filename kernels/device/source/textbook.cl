// Newmark's scheme at a fixed step with sampled peaks, as in kernels/cpu/textbook_newmark-inl.hpp. Here
// `first` and `last` count steps of the ground. In place of the energies it leaves 1 if the system needs
// another launch, and otherwise 0.

FUNCTION int textbook_can_rise(int modes, const System* system, const State* x, const Extremes* extremes,
                               real length, Scheme scheme) {
  real reach[MODE_ROOM];
  EACH_MODE(m) {
    const real damping = system->damping[m];
    const real angle = system->frequency[m] * length;
    const real mass =
        1 + (scheme.beta - scheme.gamma / 2) * angle * angle + (2 * scheme.gamma - 1) * damping * angle;
    const real acceleration = x[m].q + 2 * damping * x[m].p;
    reach[m] =
        sqrt((mass * acceleration * acceleration + x[m].p * x[m].p) * (1 / mass + 4 * damping * damping));
  }
  int rises = 0;
  EACH_OUTPUT(k) {
    real bound = 0;
    EACH_MODE(m) bound += fabs(system->weight[k][m]) * reach[m];
    rises |= bound > extremes->peak[k];
  }
  return rises;
}

KERNEL textbook(ARGUMENTS) {
  const int modes = MODES_IN_BATCH;
  const unsigned ground_steps = GROUP_FIELD(STEPS);
  const unsigned substeps = GROUP_FIELD(STRIDE);
  const real length = 1 / (real)substeps;
  GLOBAL const real* samples = ground + GROUP_FIELD(SAMPLES);
  System system;
  load_system(modes, systems, &system);
  const Scheme scheme = load_scheme(groups, ground);
  State x[MODE_ROOM];
  Extremes overall;
  resume(modes, first == 0, RESULT_ROW, CHECKPOINT_ROW(0), x, &overall);
  if (first > 0 && overall.energy[0] == 0) return;

  Step steps[MODE_ROOM];
  real slowest = system.frequency[0];
  EACH_MODE(m) {
    steps[m] = newmark_step(system.frequency[m], system.damping[m], length, scheme.beta, scheme.gamma);
    slowest = fmin(slowest, system.frequency[m]);
  }
  const real last_substep =
      ((real)GROUP_FIELD(RECORD_STEPS) + ground[ECC_CONSTANT_HORIZON] / slowest) / length;

  int going = 1;
  for (unsigned n = first; n < last && going; ++n) {
    const unsigned parts =
        (unsigned)fmin(fmax(last_substep - (real)n * (real)substeps, (real)0), (real)substeps);
    for (unsigned part = 0; part < parts; ++part) {
      EACH_MODE(m) {
        GLOBAL const real* own = samples + COMPONENT(&system, m) * GROUP_FIELD(PITCH);
        const real a = own[min(n, ground_steps)];
        const real rise = own[min(n + 1, ground_steps)] - a;
        x[m] = stepped(x[m], steps[m], a + rise * (part * length), a + rise * ((part + 1) * length));
      }
      EACH_OUTPUT(k) overall.peak[k] = larger(overall.peak[k], output_size(modes, &system, x, k));
    }
    going = parts == substeps && (n < ground_steps || n % 16 != 0 ||
                                  textbook_can_rise(modes, &system, x, &overall, length, scheme));
  }
  EACH_MODE(m) overall.energy[m] = (real)going;
  poison(modes, x, &overall);
  store_states(modes, x, CHECKPOINT_ROW(0));
  store_extremes(modes, &overall, RESULT_ROW);
}
