#include "kernels/device/cuda/kernels.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/device/source/prelude.cl"

namespace eccentra {

#define ECC_GENERAL 0
namespace one_way_single {
using real = float;
#include "kernels/device/cuda/inelastic_variant.cuh"
}  // namespace one_way_single

namespace one_way_double {
using real = double;
#include "kernels/device/cuda/inelastic_variant.cuh"
}  // namespace one_way_double

#undef ECC_GENERAL

#define ECC_GENERAL 1
namespace two_way_single {
using real = float;
#include "kernels/device/cuda/inelastic_variant.cuh"
}  // namespace two_way_single

namespace two_way_double {
using real = double;
#include "kernels/device/cuda/inelastic_variant.cuh"
}  // namespace two_way_double

#undef ECC_GENERAL

const void* cuda_inelastic_kernel(KernelVariant variant) {
  const auto handle = [](auto* kernel) { return reinterpret_cast<const void*>(kernel); };
  if (variant.general)
    return variant.wide ? handle(two_way_double::inelastic) : handle(two_way_single::inelastic);
  return variant.wide ? handle(one_way_double::inelastic) : handle(one_way_single::inelastic);
}

}  // namespace eccentra
