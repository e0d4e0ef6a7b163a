// One spring under any hysteresis rule. This file follows state.h, rule_table.h and the files in rules/.
// A rule NAME has three functions:
//   start_NAME   sets the spring's memory, which is zero until then;
//   try_NAME     sets trial_offset for the deformation x, and may be called many times in a step;
//   commit_NAME  updates the memory, once the last trial has become the spring's state.

#define ECC_ROW(name, spelling, cost, decades, degrades, jumps) rule_##name,
enum Rule { ECC_HYSTERESIS_RULES(ECC_ROW) };
#undef ECC_ROW

// clang-format off
#define ECC_ROW(name, spelling, cost, decades, degrades, jumps) case rule_##name: ECC_CALL(name); break;

FUNCTION void start_spring(struct Element* spring, enum Rule rule) {
#define ECC_CALL(name) start_##name(spring)
  switch (rule) { ECC_HYSTERESIS_RULES(ECC_ROW) }
#undef ECC_CALL
}

FUNCTION void try_spring(struct Element* spring, enum Rule rule, lanes x, lanes softening) {
  spring->trial_deformation = x;
#define ECC_CALL(name) try_##name(spring, x, softening)
  switch (rule) { ECC_HYSTERESIS_RULES(ECC_ROW) }
#undef ECC_CALL
}

FUNCTION void commit_spring(struct Element* spring, enum Rule rule, lanes softening, lanes degradation) {
  const lanes forces =
      (spring->deformation - spring->offset) + (spring->trial_deformation - spring->trial_offset);
  spring->twice_dissipated = fma(forces, spring->trial_offset - spring->offset, spring->twice_dissipated);
  spring->deformation = spring->trial_deformation;
  spring->offset = spring->trial_offset;
  spring->peak = fmax(spring->peak, fabs(spring->deformation));
#define ECC_CALL(name) commit_##name(spring, softening, degradation)
  switch (rule) { ECC_HYSTERESIS_RULES(ECC_ROW) }
#undef ECC_CALL
}
// clang-format on

#undef ECC_ROW
