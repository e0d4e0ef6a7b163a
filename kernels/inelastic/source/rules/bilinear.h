// Bilinear, with kinematic hardening: the force stays between two parallel lines. It needs no memory.

enum { cells_needed_by_bilinear = 0 };

FUNCTION void start_bilinear(GLOBAL const struct Spring* spring, GLOBAL struct Cell* cells) {
  (void)spring, (void)cells;
}

FUNCTION struct Move move_bilinear(GLOBAL const struct Spring* spring, GLOBAL struct Cell* cells, lanes x,
                                   test reverses) {
  (void)cells, (void)reverses;
  const lanes softening = *spring->softening;
  const lanes middle = softening * x;
  const lanes offset = fmin(fmax(*spring->offset, middle - softening), middle + softening);
  return plain_move(offset, choose(fabs(*spring->offset - middle) > softening, softening, spread(0)));
}
