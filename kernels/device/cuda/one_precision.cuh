// Included once for each precision, in a namespace that defines `real`.

// clang-format off
#include "kernels/device/source/operators.cl"
#include "kernels/device/source/system.cl"
#include "kernels/device/source/sweep.cl"
#include "kernels/device/source/transform.cl"
#include "kernels/device/source/refine.cl"
#include "kernels/device/source/textbook.cl"
// clang-format on

// In the order of DeviceKernel.
void (*const kernels[])(ARGUMENTS) = {sweep, transfer, reduce, refine, textbook};
