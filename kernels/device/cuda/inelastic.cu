#include "kernels/device/cuda/kernels.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/device/source/prelude.cl"

namespace eccentra {

#define ECC_VARIANT_SOURCE "kernels/device/cuda/inelastic_variant.cuh"
#include "kernels/device/cuda/variants.cuh"

const void* cuda_inelastic_kernel(KernelVariant variant) {
  return variant_handle(DeviceKernel::inelastic, variant);
}

}  // namespace eccentra
