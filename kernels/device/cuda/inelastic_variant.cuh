// Included once for each variant of the inelastic kernel, in a namespace of its own.

// clang-format off
#include "kernels/device/source/one_lane.cl"
#include "kernels/inelastic/source/state.h"
#include "kernels/inelastic/source/rule_table.h"
#include "kernels/inelastic/source/rule_parts.h"
#include "hysteresis_rules.h"
#include "kernels/inelastic/source/spring.h"
#include "kernels/inelastic/source/step.h"
#include "kernels/device/source/inelastic.cl"
// clang-format on

static const void* handle(DeviceKernel /*kernel*/) { return reinterpret_cast<const void*>(inelastic); }
