#include "kernels/device/cuda/kernels.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/device/source/prelude.cl"

namespace eccentra {

namespace single_precision {
using real = float;
#include "kernels/device/cuda/one_precision.cuh"
}  // namespace single_precision

namespace double_precision {
using real = double;
#include "kernels/device/cuda/one_precision.cuh"
}  // namespace double_precision

const void* cuda_kernel(DeviceKernel kernel, bool wide) {
  return reinterpret_cast<const void*>(
      wide ? reinterpret_cast<void (*)()>(double_precision::kernels[static_cast<int>(kernel)])
           : reinterpret_cast<void (*)()>(single_precision::kernels[static_cast<int>(kernel)]));
}

}  // namespace eccentra
