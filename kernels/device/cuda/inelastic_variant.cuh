// Included once for each variant of the inelastic kernel, in a namespace of its own.

#include "kernels/device/source/inelastic.cl"

static const void* handle(DeviceKernel /*kernel*/) { return reinterpret_cast<const void*>(inelastic); }
