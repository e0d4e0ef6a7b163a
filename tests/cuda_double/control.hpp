#pragma once

// The double stands in for the CUDA runtime and cuFFT, so that the real host code and the real .cu files run
// on the processor. This is what a test can ask of it.

#include <cuda_runtime_api.h>

#include <cstddef>

namespace eccentra::cuda_double {

enum class Failure {
  transient,  ///< That one call runs out of memory.
  exhausted,  ///< So does every later call that needs memory on that GPU.
  sticky,     ///< That call and every later one, on any GPU, report an illegal address.
};

/// The machine that the double poses as: by default, one A100. A program takes each field from the
/// environment variable of its name, such as CUDA_DOUBLE_GPUS=2 or CUDA_DOUBLE_FAILURE=sticky.
struct Settings {
  int gpus = 1;
  int multiprocessors = 108;
  int megabytes = 40960;
  int compute = 80;             ///< The compute capability, times ten.
  int driver = CUDART_VERSION;  ///< As cudaDriverGetVersion gives it; 0 if there is none.
  int oldest_code = 75;         ///< The oldest compute capability that the kernels were built for.
  int busy_gpu = -1;            ///< Another process holds it in exclusive mode.
  int integrated_gpu = -1;
  int fail_at = 0;       ///< Which call fails, counting from 1; 0 for none.
  int failing_gpu = -1;  ///< If set, only the calls on this GPU count.
  Failure failure = Failure::transient;
  bool skip_kernels = false;  ///< Kernels and transforms do nothing, and fresh memory holds zeros.
  bool report = false;        ///< The tally is printed when the program ends.
};

/// What has happened since the last reset.
struct Tally {
  int calls = 0;  ///< Those that count towards `fail_at`.
  int launches = 0;
  int transforms = 0;
  int gpus_used = 0;       ///< Those that had a launch.
  int spinning_waits = 0;  ///< Waits on a GPU that was not told to let the thread sleep.
  int held = 0;            ///< The buffers, streams and plans that exist now.
  std::size_t peak_bytes = 0;
};

/// A call that breaks a rule of the API ends the program with a message, and so does a leak.
struct Control {
  /// Makes a new machine. Nothing may be held on the old one.
  void (*reset)(const Settings& settings);
  Tally (*tally)();
};

}  // namespace eccentra::cuda_double

extern "C" const eccentra::cuda_double::Control* eccentra_cuda_double();
