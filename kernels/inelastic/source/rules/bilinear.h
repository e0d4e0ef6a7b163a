// Bilinear, with kinematic hardening: the force stays between two parallel lines. It needs no memory.

FUNCTION void start_bilinear(struct Element* spring) { (void)spring; }

FUNCTION void try_bilinear(struct Element* spring, lanes x, lanes softening) {
  const lanes middle = softening * x;
  spring->trial_offset = fmin(fmax(spring->offset, middle - softening), middle + softening);
}

FUNCTION void commit_bilinear(struct Element* spring, lanes softening, lanes degradation) {
  (void)spring, (void)softening, (void)degradation;
}
