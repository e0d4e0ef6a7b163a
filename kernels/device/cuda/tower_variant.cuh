// Included once for each variant of the kernels for towers, in a namespace of its own.

#include "kernels/device/source/tower.cl"

static const void* handle(DeviceKernel kernel) {
  return reinterpret_cast<const void*>(kernel == DeviceKernel::towers ? towers : frames);
}
