// Compiles the file that ECC_VARIANT_SOURCE names once for each precision and shape. That file defines
// handle().

#define ECC_GENERAL 0
namespace small_single {
using real = float;
#include ECC_VARIANT_SOURCE
}  // namespace small_single

namespace small_double {
using real = double;
#include ECC_VARIANT_SOURCE
}  // namespace small_double

#undef ECC_GENERAL

#define ECC_GENERAL 1
namespace general_single {
using real = float;
#include ECC_VARIANT_SOURCE
}  // namespace general_single

namespace general_double {
using real = double;
#include ECC_VARIANT_SOURCE
}  // namespace general_double

#undef ECC_GENERAL

static const void* variant_handle(DeviceKernel kernel, KernelVariant variant) {
  if (variant.general) return variant.wide ? general_double::handle(kernel) : general_single::handle(kernel);
  return variant.wide ? small_double::handle(kernel) : small_single::handle(kernel);
}
