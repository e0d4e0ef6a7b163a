// The calls of cuFFT that the product makes, by the plain radix-2 algorithm in double precision.

#include <cufft.h>

#include <bit>
#include <complex>
#include <numbers>
#include <span>
#include <vector>

#include "tests/cuda_double/module/machine.hpp"

using namespace eccentra::cuda_double;

namespace {

using Complex = std::complex<double>;

cufftResult admit_to_cufft(int gpu, Need need) {
  const cudaError_t result = machine().admit(gpu, need);
  if (result == cudaSuccess) return CUFFT_SUCCESS;
  return result == cudaErrorMemoryAllocation ? CUFFT_ALLOC_FAILED : CUFFT_EXEC_FAILED;
}

Plan& plan_of(cufftHandle handle) {
  require(machine().plans.contains(handle), "a plan must have been made, and not destroyed");
  return machine().plans.at(handle);
}

/// Stockham's passes, which leave the result in order.
/// @param roots  The first half of the roots of unity.
void transform(std::vector<Complex>& values, std::vector<Complex>& spare, std::span<const Complex> roots) {
  const std::size_t half = roots.size();
  for (std::size_t run = 1; run <= half; run *= 2) {
    for (std::size_t start = 0; start < half; start += run) {
      for (std::size_t i = start; i < start + run; ++i) {
        spare[start + i] = values[i] + values[i + half];
        spare[start + i + run] = (values[i] - values[i + half]) * roots[start];
      }
    }
    values.swap(spare);
  }
}

template <class Pair>
void transform_all(const Plan& plan, const Pair* in, Pair* out, int direction) {
  using Real = decltype(Pair::x);
  const auto length = static_cast<std::size_t>(plan.length);
  std::vector<Complex> roots(length / 2);
  for (std::size_t k = 0; k < roots.size(); ++k)
    roots[k] = std::polar(1.0, direction * 2 * std::numbers::pi * static_cast<double>(k) / plan.length);
  std::vector<Complex> values(length);
  std::vector<Complex> spare(length);
  for (int t = 0; t < plan.count; ++t, in += length, out += length) {
    // Room that no kernel has filled stays NaN, and may be most of the buffer.
    if (in == out && std::isnan(in->x) && std::isnan(in->y)) {
      std::fill_n(out, length, Pair{*in});
      continue;
    }
    for (std::size_t i = 0; i < length; ++i) values[i] = {in[i].x, in[i].y};
    transform(values, spare, roots);
    for (std::size_t i = 0; i < length; ++i)
      out[i] = {static_cast<Real>(values[i].real()), static_cast<Real>(values[i].imag())};
  }
}

template <class Pair>
cufftResult execute(cufftHandle handle, cufftType type, const Pair* in, Pair* out, int direction) {
  Machine& state = machine();
  const std::scoped_lock lock(state.mutex);
  const Plan plan = plan_of(handle);
  require(plan.type == type, "a plan must be executed in its own precision");
  require(plan.gpu == current_gpu, "a plan must be on the current device");
  require(plan.stream != nullptr && state.gpu_of(plan.stream) == plan.gpu,
          "a plan must have a stream of its device, or it would not wait for the kernels");
  Deferred call{[=] { transform_all(plan, in, out, direction); },
                {state.require_on_device(in, plan.bytes), state.require_on_device(out, plan.bytes)}};
  const cufftResult result = admit_to_cufft(plan.gpu, Need::context);
  ++state.counts.transforms;
  if (result == CUFFT_SUCCESS && !state.settings.skip_kernels)
    state.streams.at(plan.stream)->waiting.push_back(std::move(call));
  return result;
}

}  // namespace

cufftResult cufftPlanMany(cufftHandle* plan, int rank, int* n, int* inembed, int /*istride*/, int /*idist*/,
                          int* onembed, int /*ostride*/, int /*odist*/, cufftType type, int batch) {
  require(rank == 1 && inembed == nullptr && onembed == nullptr && (type == CUFFT_C2C || type == CUFFT_Z2Z) &&
              std::has_single_bit(static_cast<unsigned>(*n)),
          "only packed complex transforms whose length is a power of two are imitated");
  const std::size_t points = static_cast<std::size_t>(*n) * static_cast<std::size_t>(batch);
  require(batch >= 1 && points <= INT32_MAX, "a plan must have from 1 to 2^31 - 1 points");
  Machine& state = machine();
  const std::scoped_lock lock(state.mutex);
  if (const cufftResult result = admit_to_cufft(current_gpu, Need::memory); result != CUFFT_SUCCESS)
    return result;
  const std::size_t bytes = points * (type == CUFFT_C2C ? sizeof(cufftComplex) : sizeof(cufftDoubleComplex));
  if (!state.reserve(bytes)) return CUFFT_ALLOC_FAILED;
  *plan = ++state.last_plan;
  state.plans[*plan] = {current_gpu, type, *n, batch, bytes};
  return CUFFT_SUCCESS;
}

cufftResult cufftSetStream(cufftHandle plan, cudaStream_t stream) {
  const std::scoped_lock lock(machine().mutex);
  const cufftResult result = admit_to_cufft(plan_of(plan).gpu, Need::context);
  if (result == CUFFT_SUCCESS) plan_of(plan).stream = stream;
  return result;
}

cufftResult cufftDestroy(cufftHandle plan) {
  Machine& state = machine();
  const std::scoped_lock lock(state.mutex);
  const Plan destroyed = plan_of(plan);
  state.plans.erase(plan);
  state.gpus[destroyed.gpu].used -= destroyed.bytes;
  return admit_to_cufft(destroyed.gpu, Need::context);
}

cufftResult cufftExecC2C(cufftHandle plan, cufftComplex* idata, cufftComplex* odata, int direction) {
  return execute(plan, CUFFT_C2C, idata, odata, direction);
}

cufftResult cufftExecZ2Z(cufftHandle plan, cufftDoubleComplex* idata, cufftDoubleComplex* odata,
                         int direction) {
  return execute(plan, CUFFT_Z2Z, idata, odata, direction);
}
