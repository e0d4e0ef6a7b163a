// The hysteresis rules, in C++, CUDA and OpenCL C at once. Each has a row here and a file in rules/; the
// build fails if a row lacks its file. The columns after the name are those of HysteresisRule in system.hpp.

#ifndef ECC_HYSTERESIS_RULES
// clang-format off
#define ECC_HYSTERESIS_RULES(ROW) \
  /*  name           spelling         cost decades degrades jumps */ \
  ROW(bilinear,      "bilinear",      0.5, 1,      false,   false) \
  ROW(peak_oriented, "peak-oriented", 2,   2,      true,    true)
// clang-format on
#endif
