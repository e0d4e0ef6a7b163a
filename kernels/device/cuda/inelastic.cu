#include "kernels/device/cuda/kernels.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/device/source/prelude.cl"

namespace eccentra {

#define ECC_VARIANT_SOURCE "kernels/device/cuda/inelastic_variant.cuh"

#define ECC_GENERAL 0
namespace two_unknowns {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace two_unknowns
#undef ECC_GENERAL

#define ECC_GENERAL 1
namespace three_unknowns {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace three_unknowns
#undef ECC_GENERAL

const void* cuda_inelastic_kernel(KernelVariant variant) {
  return variant.general ? three_unknowns::handle(DeviceKernel::inelastic, variant.wide)
                         : two_unknowns::handle(DeviceKernel::inelastic, variant.wide);
}

}  // namespace eccentra
