#include "kernels/device/cuda/kernels.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/device/source/prelude.cl"

namespace eccentra {

#define ECC_VARIANT_SOURCE "kernels/device/cuda/inelastic_variant.cuh"

#define ECC_GENERAL 0
#define ECC_STOREYS 0
namespace one_way_floor {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace one_way_floor
#undef ECC_GENERAL
#undef ECC_STOREYS

#define ECC_GENERAL 1
#define ECC_STOREYS 0
namespace two_way_floor {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace two_way_floor
#undef ECC_GENERAL
#undef ECC_STOREYS

#define ECC_GENERAL 0
#define ECC_STOREYS 1
namespace one_way_storeys {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace one_way_storeys
#undef ECC_GENERAL
#undef ECC_STOREYS

#define ECC_GENERAL 1
#define ECC_STOREYS 1
namespace two_way_storeys {
#include "kernels/device/cuda/precisions.cuh"
}  // namespace two_way_storeys
#undef ECC_GENERAL
#undef ECC_STOREYS

const void* cuda_inelastic_kernel(KernelVariant variant) {
  const auto floor = variant.general ? two_way_floor::handle : one_way_floor::handle;
  const auto storeys = variant.general ? two_way_storeys::handle : one_way_storeys::handle;
  return (variant.storeys ? storeys : floor)(DeviceKernel::inelastic, variant.wide);
}

}  // namespace eccentra
