// Compiles the file that ECC_VARIANT_SOURCE names once for each precision. That file defines handle().

#define ECC_WIDE 0
namespace in_single {
using real = float;
#include ECC_VARIANT_SOURCE
}  // namespace in_single
#undef ECC_WIDE

#define ECC_WIDE 1
namespace in_double {
using real = double;
#include ECC_VARIANT_SOURCE
}  // namespace in_double
#undef ECC_WIDE

static const void* handle(DeviceKernel kernel, bool wide) {
  return wide ? in_double::handle(kernel) : in_single::handle(kernel);
}
