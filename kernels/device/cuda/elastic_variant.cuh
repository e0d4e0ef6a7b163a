// Included once for each variant of the elastic kernels, in a namespace of its own.

#include "kernels/device/source/elastic_kernels.cl"

static const void* handle(DeviceKernel kernel) {
#if ECC_WIDE
  if (kernel == DeviceKernel::textbook) return reinterpret_cast<const void*>(textbook);
#endif
  void (*const kernels[])(ARGUMENTS) = {sweep, transfer, reduce, refine, nullptr};  // in DeviceKernel's order
  return reinterpret_cast<const void*>(kernels[static_cast<int>(kernel)]);
}
