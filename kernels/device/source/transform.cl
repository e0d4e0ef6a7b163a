// The FFT method, as in kernels/cpu/transform-inl.hpp. For each piece of the ground (`first`), transfer()
// fills `transforms`, the host's library inverts them, and reduce() leaves the same checkpoints as sweep()
// does.

// A mode's complex coordinate p + (damping + i eta) q, with its real part in `q` and its imaginary part in
// `p`.
FUNCTION State coordinate_of(State x, real damping, real eta) {
  return state_of(x.p + damping * x.q, eta * x.q);
}

FUNCTION State from_coordinate(real re, real im, real damping, real eta) {
  return state_of(im / eta, re - damping * im / eta);
}

FUNCTION real eta_of(real damping) { return sqrt((1 - damping) * (1 + damping)); }

// Unlike the other kernels, this has a work group for each mode of each system.
KERNEL transfer(ARGUMENTS) {
  const unsigned modes = groups[ECC_GROUP_MODES];
  const unsigned width = ECC_WIDTH(ECC_SHAPE);
  const unsigned group = GROUP / (width * modes);
  GLOBAL const unsigned* fields = groups + group * ECC_GROUP_FIELDS;
  const unsigned points = ECC_PIECE / fields[ECC_GROUP_STRIDE];
  GLOBAL real* transform = transforms + (size_t)GROUP * points * 2;
  if (first * ECC_HOP >= fields[ECC_GROUP_STEPS]) return;

  GLOBAL const real* row = systems + fields[ECC_GROUP_SYSTEMS] + GROUP / modes % width;
  const Mode mode = load_mode(row + ECC_SYSTEM_FIELDS(GROUP % modes, fields[ECC_GROUP_OUTPUTS]) * width,
                              ground + fields[ECC_GROUP_TIME_STEP]);
  const Scheme exact = {0, 0, 0};
  const Step step = step_at(exact, mode.frequency, mode.damping, 0);
  const State pole = coordinate_of(step.by_p, mode.damping, eta_of(mode.damping));

  const unsigned piece = first * fields[ECC_GROUP_COMPONENTS] + mode.component;
  GLOBAL const real* spectrum = ground + fields[ECC_GROUP_SPECTRA] + (size_t)piece * 2 * ECC_PIECE;
  for (unsigned point = LANE; point < points; point += ECC_LANES) {
    real sum_real = 0;
    real sum_imaginary = 0;
    for (unsigned bin = point; bin < ECC_PIECE; bin += points) {  // the bins that alias at this stride
      const real x = ground[ECC_TABLE_SHIFT_REAL + bin] - pole.q;
      const real y = ground[ECC_TABLE_SHIFT_IMAGINARY + bin] - pole.p;
      const real inverse = 1 / (x * x + y * y);
      sum_real += (spectrum[bin] * x + spectrum[ECC_PIECE + bin] * y) * inverse;
      sum_imaginary += (spectrum[ECC_PIECE + bin] * x - spectrum[bin] * y) * inverse;
    }
    transform[2 * point] = sum_real;
    transform[2 * point + 1] = sum_imaginary;
  }
}

// Turns one inverse transform into a mode's states.
typedef struct {
  GLOBAL const real* transform;
  State by_real, by_imaginary, by_ground;
  State by_q, by_p;  // free vibration over a stride
  State correction;  // Hall's
} Reader;

FUNCTION State periodic_state(const Reader* reader, unsigned point, real growth, real acceleration) {
  return add_scaled(growth * reader->transform[2 * point], reader->by_real,
                    add_scaled(growth * reader->transform[2 * point + 1], reader->by_imaginary,
                               scaled(acceleration, reader->by_ground)));
}

FUNCTION Reader reader_of(GLOBAL const real* transform, real frequency, real damping, unsigned stride) {
  const Scheme exact = {0, 0, 0};
  Step step = step_at(exact, frequency, damping, 0);
  const real eta = eta_of(damping);
  const State carried = advanced(step.by_end, step.by_q, step.by_p, state_of(0, 0));
  const State residue = coordinate_of(sum_of(step.by_start, carried), damping, eta);
  Reader reader;
  reader.transform = transform;
  reader.by_real = from_coordinate(residue.q, residue.p, damping, eta);
  reader.by_imaginary = from_coordinate(-residue.p, residue.q, damping, eta);
  reader.by_ground = step.by_end;
  for (unsigned steps = 1; steps < stride; steps *= 2) step = doubled(step);
  reader.by_q = step.by_q;
  reader.by_p = step.by_p;
  reader.correction = state_of(0, 0);
  return reader;
}

// Makes the reader pass through the state `x` at the start of its piece.
FUNCTION void start_reading(Reader* reader, State x, real acceleration) {
  reader->correction = add_scaled(-1, periodic_state(reader, 0, 1, acceleration), x);
}

// The state at `point`, which must follow the last one read.
FUNCTION State read_state(Reader* reader, unsigned point, real growth, real acceleration) {
  reader->correction = advanced(reader->correction, reader->by_q, reader->by_p, state_of(0, 0));
  return sum_of(periodic_state(reader, point, growth, acceleration), reader->correction);
}
