// The parts of the elastic kernels for one precision and shape, in order.

// clang-format off
#include "kernels/device/source/operators.cl"
#include "kernels/device/source/group.cl"
#include "kernels/device/source/transform.cl"
#if ECC_SHAPE == ECC_TALL
#include "kernels/device/source/tall_system.cl"
#include "kernels/device/source/tall_sweep.cl"
#include "kernels/device/source/tall_refine.cl"
#if ECC_WIDE
#include "kernels/device/source/tall_textbook.cl"
#endif
#else
#include "kernels/device/source/system.cl"
#include "kernels/device/source/sweep.cl"
#include "kernels/device/source/reduce.cl"
#include "kernels/device/source/refine.cl"
#if ECC_WIDE
#include "kernels/device/source/textbook.cl"
#endif
#endif
// clang-format on
