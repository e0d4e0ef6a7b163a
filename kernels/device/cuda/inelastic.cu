#include "kernels/device/cuda/kernels.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/device/source/prelude.cl"

namespace eccentra {

#define ECC_VARIANT_SOURCE "kernels/device/cuda/inelastic_variant.cuh"
#define ECC_GENERAL 0
namespace one_way_floor {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace one_way_floor
#undef ECC_GENERAL
#define ECC_GENERAL 1
namespace two_way_floor {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace two_way_floor
#undef ECC_GENERAL
#undef ECC_VARIANT_SOURCE

#define ECC_VARIANT_SOURCE "kernels/device/cuda/tower_variant.cuh"
#define ECC_GENERAL 0
namespace one_way_tower {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace one_way_tower
#undef ECC_GENERAL
#define ECC_GENERAL 1
namespace two_way_tower {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace two_way_tower
#undef ECC_GENERAL
#undef ECC_VARIANT_SOURCE

const void* cuda_inelastic_kernel(DeviceKernel kernel, KernelVariant variant) {
  const auto floor = variant.general ? two_way_floor::handle : one_way_floor::handle;
  const auto tower = variant.general ? two_way_tower::handle : one_way_tower::handle;
  return (kernel == DeviceKernel::inelastic ? floor : tower)(kernel, variant.wide);
}

}  // namespace eccentra
