// The hysteresis rules, in C++, CUDA and OpenCL C at once. Each has a row here and a file in rules/; the
// build fails if a row lacks its file. The columns after the name are those of HysteresisRule in system.hpp.

#ifndef ECC_HYSTERESIS_RULES
// clang-format off
#define ECC_HYSTERESIS_RULES(ROW) \
  /*  name               spelling             cost decades degrades jumps  deteriorates memory */ \
  ROW(bilinear,          "bilinear",          1,   1,      false,   false, false,       0) \
  ROW(peak_oriented,     "peak-oriented",     3,   2,      true,    true,  false,       15) \
  ROW(imk_peak_oriented, "imk-peak-oriented", 5,   2,      false,   true,  true,        34) \
  ROW(imk_bilinear,      "imk-bilinear",      4,   1,      false,   true,  true,        29)
// clang-format on
#endif
