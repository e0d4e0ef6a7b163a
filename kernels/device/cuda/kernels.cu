#include "kernels/device/cuda/kernels.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/device/source/prelude.cl"

namespace eccentra {

#define ECC_GENERAL 0
namespace small_single {
using real = float;
#include "kernels/device/cuda/one_variant.cuh"
}  // namespace small_single

namespace small_double {
using real = double;
#include "kernels/device/cuda/one_variant.cuh"
}  // namespace small_double

#undef ECC_GENERAL

#define ECC_GENERAL 1
namespace general_single {
using real = float;
#include "kernels/device/cuda/one_variant.cuh"
}  // namespace general_single

namespace general_double {
using real = double;
#include "kernels/device/cuda/one_variant.cuh"
}  // namespace general_double

#undef ECC_GENERAL

const void* cuda_kernel(DeviceKernel kernel, KernelVariant variant) {
  if (variant.general) return variant.wide ? general_double::handle(kernel) : general_single::handle(kernel);
  return variant.wide ? small_double::handle(kernel) : small_single::handle(kernel);
}

}  // namespace eccentra
