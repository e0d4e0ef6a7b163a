// Included once for each variant of the elastic kernels, in a namespace of its own.

// clang-format off
#include "kernels/device/source/operators.cl"
#include "kernels/device/source/system.cl"
#include "kernels/device/source/sweep.cl"
#include "kernels/device/source/transform.cl"
#include "kernels/device/source/refine.cl"
#include "kernels/device/source/textbook.cl"
// clang-format on

static const void* handle(DeviceKernel kernel) {
  void (*const kernels[])(ARGUMENTS) = {sweep, transfer, reduce, refine,
                                        textbook};  // in DeviceKernel's order
  return reinterpret_cast<const void*>(kernels[static_cast<int>(kernel)]);
}
