// Turns the inverse transforms of one piece of the ground (`first`) into the checkpoints that sweep() leaves.

KERNEL reduce(ARGUMENTS) {
  const unsigned steps = GROUP_FIELD(STEPS);
  const unsigned stride = GROUP_FIELD(STRIDE);
  const unsigned first_chunk = first * (ECC_HOP / ECC_CHUNK);
  const unsigned end = min(first_chunk + ECC_HOP / ECC_CHUNK, chunks_in(steps));
  if (first_chunk >= end) return;

  System system;
  load_system(groups, systems, ground, &system);
  GLOBAL const real* samples = ground + GROUP_FIELD(SAMPLES) + first * ECC_HOP;
  const unsigned pitch = GROUP_FIELD(PITCH);
  State x[MODES];
  Extremes overall;
  resume(first == 0, RESULT_ROW, CHECKPOINT_ROW(first_chunk), x, &overall);
  Reader readers[MODES];
  EACH_MODE(m) {
    const size_t transform = ((size_t)GROUP * ECC_LANES + LANE) * MODES + m;
    readers[m] = reader_of(transforms + transform * (ECC_PIECE / stride) * 2, system.frequency[m],
                           system.damping[m], stride);
    start_reading(&readers[m], x[m], samples[COMPONENT(m) * pitch]);
  }

  unsigned point = 0;
  for (unsigned chunk = first_chunk; chunk < end; ++chunk) {
    Extremes extremes;
    clear_extremes(&extremes);
    note_point(&system, x, &extremes);
    for (unsigned left = steps_in_chunk(steps, chunk); left > 0; left -= stride) {
      ++point;
      const real growth = ground[ECC_TABLE_GROWTH + point * stride];
      EACH_MODE(m)
      x[m] = read_state(&readers[m], point, growth, samples[COMPONENT(m) * pitch + point * stride]);
      note_point(&system, x, &extremes);
    }
    close_chunk(&extremes, x, CHECKPOINT_ROW(chunk), &overall);
  }
  store_extremes(&overall, RESULT_ROW);
}
