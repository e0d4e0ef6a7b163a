// One spring under any hysteresis rule. This file follows rule_table.h and the files in rules/.

#define ECC_ROW(name, spelling, cost, decades, degrades, jumps, deteriorates, memory) rule_##name,
enum Rule { ECC_HYSTERESIS_RULES(ECC_ROW) };
#undef ECC_ROW

FUNCTION GLOBAL struct Cell* cells_after(GLOBAL struct Spring* spring) {
  return (GLOBAL struct Cell*)(spring + 1);
}

// clang-format off
#define ECC_ROW(name, spelling, cost, decades, degrades, jumps, deteriorates, memory) \
  case rule_##name: ECC_CALL(name, memory); break;

FUNCTION unsigned cells_of(enum Rule rule) {
  unsigned cells = 0;
#define ECC_CALL(name, memory) cells = memory
  switch (rule) { ECC_HYSTERESIS_RULES(ECC_ROW) }
#undef ECC_CALL
  return cells;
}

CALLED_FUNCTION void start_spring(GLOBAL struct Spring* spring, enum Rule rule) {
#define ECC_CALL(name, memory) start_##name(spring, cells_after(spring))
  switch (rule) { ECC_HYSTERESIS_RULES(ECC_ROW) }
#undef ECC_CALL
}

FUNCTION struct Move move_spring(GLOBAL const struct Spring* spring, GLOBAL struct Cell* cells, enum Rule rule,
                                 lanes x, test reverses) {
#define ECC_CALL(name, memory) return move_##name(spring, cells, x, reverses)
  switch (rule) { ECC_HYSTERESIS_RULES(ECC_ROW) }
#undef ECC_CALL
  return plain_move(spread(0), spread(0));
}
// clang-format on

#undef ECC_ROW

FUNCTION GLOBAL struct Spring* next_spring(GLOBAL struct Spring* spring, enum Rule rule) {
  return (GLOBAL struct Spring*)(cells_after(spring) + cells_of(rule));
}

FUNCTION GLOBAL struct Cell* copy_memory(GLOBAL struct Spring* spring, GLOBAL struct Cell* scratch,
                                         enum Rule rule) {
  for (unsigned c = 0; c < cells_of(rule); ++c) *scratch[c].value = *cells_after(spring)[c].value;
  return scratch;
}

// What a move to x would give. The spring and its memory stay as they are.
FUNCTION struct Move try_spring(GLOBAL struct Spring* spring, GLOBAL struct Cell* scratch, enum Rule rule,
                                lanes x) {
  return move_spring(spring, copy_memory(spring, scratch, rule), rule, x, never());
}

// A move, seen as two straight pieces with the slopes of its two ends.
struct Kink {
  lanes share;  // of the move that lies before the kink
  lanes sag;    // the mean offset, less the mean of the two ends'
};

FUNCTION struct Kink kink_of(GLOBAL const struct Spring* spring, lanes x, lanes offset, lanes flow) {
  const lanes travel = x - *spring->deformation;
  const lanes gain = offset - *spring->offset;
  const lanes late = gain - *spring->flow * travel;
  const lanes early = flow * travel - gain;
  const test kinked = late * early > spread(0);
  struct Kink kink;
  kink.share = choose(kinked, early / (early + late), spread(0));
  kink.sag = spread(-0.5f) * late * kink.share;
  return kink;
}

FUNCTION void commit_spring(GLOBAL struct Spring* spring, lanes x, lanes offset, lanes flow, lanes sag) {
  const lanes mean_force = spread(0.5f) * ((*spring->deformation - *spring->offset) + (x - offset));
  *spring->dissipated =
      fma(mean_force, offset - *spring->offset, *spring->dissipated) - sag * (x - *spring->deformation);
  *spring->deformation = x;
  *spring->offset = offset;
  *spring->flow = flow;
  *spring->peak = fmax(*spring->peak, fabs(x));
}
