#include "kernels/device/cuda/kernels.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/device/source/prelude.cl"

namespace eccentra {

#define ECC_VARIANT_SOURCE "kernels/device/cuda/elastic_variant.cuh"

#define ECC_SHAPE 2
namespace two_modes {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace two_modes
#undef ECC_SHAPE

#define ECC_SHAPE 4
namespace four_modes {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace four_modes
#undef ECC_SHAPE

#define ECC_SHAPE 8
namespace eight_modes {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace eight_modes
#undef ECC_SHAPE

#define ECC_SHAPE ECC_TALL
namespace any_modes {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace any_modes
#undef ECC_SHAPE

const void* cuda_kernel(DeviceKernel kernel, KernelVariant variant) {
  if (variant.shape == 2) return two_modes::handle(kernel, variant.wide);
  if (variant.shape == 4) return four_modes::handle(kernel, variant.wide);
  if (variant.shape == 8) return eight_modes::handle(kernel, variant.wide);
  return any_modes::handle(kernel, variant.wide);
}

}  // namespace eccentra
