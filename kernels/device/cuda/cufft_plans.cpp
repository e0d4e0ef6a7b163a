#include "kernels/device/cuda/cufft_plans.hpp"

#include <dlfcn.h>

#include "kernels/device/device.hpp"

namespace eccentra {
namespace {

std::string cufft_name(int version = CUFFT_VER_MAJOR) { return "libcufft.so." + std::to_string(version); }

/// The calls made here are the same in the cuFFT of CUDA 12 and of CUDA 13, so either will do.
void* cufft_library() {
  static void* const library = []() -> void* {
    for (const int version : {CUFFT_VER_MAJOR, 12, 11})
      if (void* found = dlopen(cufft_name(version).c_str(), RTLD_LAZY)) return found;
    return nullptr;
  }();
  return library;
}

template <class Function, class... Arguments>
void call(const char* name, Arguments... arguments) {
  void* function = cufft_library() == nullptr ? nullptr : dlsym(cufft_library(), name);
  if (function == nullptr) throw RunError(std::string("cannot load ") + name + " from " + cufft_name());
  const cufftResult result = reinterpret_cast<Function*>(function)(arguments...);
  const std::string message = std::string(name) + " failed with code " + std::to_string(result);
  if (result == CUFFT_ALLOC_FAILED) throw DeviceMemoryError(message);
  if (result != CUFFT_SUCCESS) throw RunError(message);
}

#define CALL(function, ...) call<decltype(function)>(#function, __VA_ARGS__)

}  // namespace

std::string cufft_fault() {
  if (cufft_library() != nullptr) return "";
  return cufft_name() +
         " is not installed; it comes with the CUDA toolkit, or with the wheel's extra eccentra[cuda]";
}

CufftPlans::~CufftPlans() {
  for (const auto& entry : plans_) {
    try {
      CALL(cufftDestroy, entry.second);
    } catch (const RunError&) {  // a device that has failed frees everything with the process
    }
  }
}

void CufftPlans::inverse(cudaStream_t stream, void* data, bool wide, std::size_t length, std::size_t count) {
  const std::tuple key{wide, length, count};
  if (!plans_.contains(key)) {
    cufftHandle plan = 0;
    int size = static_cast<int>(length);
    CALL(cufftPlanMany, &plan, 1, &size, nullptr, 1, size, nullptr, 1, size, wide ? CUFFT_Z2Z : CUFFT_C2C,
         static_cast<int>(count));
    plans_.emplace(key, plan);
  }
  CALL(cufftSetStream, plans_.at(key), stream);  // every time, so that a failure leaves no plan without it
  if (wide) {
    auto* values = static_cast<cufftDoubleComplex*>(data);
    CALL(cufftExecZ2Z, plans_.at(key), values, values, CUFFT_INVERSE);
  } else {
    auto* values = static_cast<cufftComplex*>(data);
    CALL(cufftExecC2C, plans_.at(key), values, values, CUFFT_INVERSE);
  }
}

}  // namespace eccentra
