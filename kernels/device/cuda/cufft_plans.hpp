#pragma once

#include <cuda_runtime_api.h>
#include <cufft.h>

#include <cstddef>
#include <map>
#include <string>
#include <tuple>

namespace eccentra {

/// Why cuFFT cannot be loaded; empty if it can. It is loaded at run time, so that the stepping methods need
/// nothing but the driver.
std::string cufft_fault();

/// The cuFFT plans of one stream, each made on first use.
class CufftPlans {
 public:
  CufftPlans() = default;
  CufftPlans(const CufftPlans&) = delete;
  CufftPlans& operator=(const CufftPlans&) = delete;
  ~CufftPlans();

  void inverse(cudaStream_t stream, void* data, bool wide, std::size_t length, std::size_t count);

 private:
  std::map<std::tuple<bool, std::size_t, std::size_t>, cufftHandle> plans_;
};

}  // namespace eccentra
