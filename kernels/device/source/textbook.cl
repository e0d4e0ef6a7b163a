// Newmark's scheme at a fixed step with sampled peaks, as in kernels/cpu/textbook_newmark-inl.hpp. Here `first`
// and `last` count steps of the ground. In place of the energies it leaves 1 if the system needs another launch,
// and otherwise 0.

FUNCTION int textbook_can_rise(const System* system, const State* x, const Extremes* extremes, real length, Scheme scheme) {
  real reach[ECC_MODES];
  EACH_MODE(m) {
    const real damping = system->damping[m];
    const real angle = system->frequency[m] * length;
    const real mass = 1 + (scheme.beta - scheme.gamma / 2) * angle * angle + (2 * scheme.gamma - 1) * damping * angle;
    const real acceleration = x[m].q + 2 * damping * x[m].p;
    reach[m] = sqrt((mass * acceleration * acceleration + x[m].p * x[m].p) * (1 / mass + 4 * damping * damping));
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
  const unsigned ground_steps = GROUP_FIELD(STEPS);
  const unsigned substeps = GROUP_FIELD(STRIDE);
  const real length = 1 / (real)substeps;
  GLOBAL const real* samples = ground + GROUP_FIELD(SAMPLES);
  const System system = load_system(systems);
  const Scheme scheme = load_scheme(groups, ground);
  State x[ECC_MODES];
  Extremes overall = resume(first == 0, RESULT_ROW, CHECKPOINT_ROW(0), x);
  if (first > 0 && overall.energy[0] == 0) return;

  Step steps[ECC_MODES];
  real slowest = system.frequency[0];
  EACH_MODE(m) {
    steps[m] = newmark_step(system.frequency[m], system.damping[m], length, scheme.beta, scheme.gamma);
    slowest = fmin(slowest, system.frequency[m]);
  }
  const real last_substep = ((real)GROUP_FIELD(RECORD_STEPS) + ground[ECC_CONSTANT_HORIZON] / slowest) / length;

  int going = 1;
  for (unsigned n = first; n < last && going; ++n) {
    const real a = samples[min(n, ground_steps)];
    const real rise = samples[min(n + 1, ground_steps)] - a;
    const unsigned parts = (unsigned)fmin(last_substep - (real)n * (real)substeps, (real)substeps);
    for (unsigned part = 0; part < parts; ++part) {
      EACH_MODE(m) x[m] = stepped(x[m], steps[m], a + rise * (part * length), a + rise * ((part + 1) * length));
      EACH_OUTPUT(k) overall.peak[k] = larger(overall.peak[k], output_size(&system, x, k));
    }
    going = parts == substeps && (n < ground_steps || n % 16 != 0 || textbook_can_rise(&system, x, &overall, length, scheme));
  }
  EACH_MODE(m) overall.energy[m] = (real)going;
  poison(x, &overall);
  store_states(x, CHECKPOINT_ROW(0));
  store_extremes(&overall, RESULT_ROW);
}
