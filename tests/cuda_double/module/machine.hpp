#pragma once

#include <cufft.h>

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "tests/cuda_double/control.hpp"
#include "tests/cuda_double/module/pages.hpp"

namespace eccentra::cuda_double {

/// Like the runtime's, it belongs to the thread.
inline thread_local int current_gpu = 0;

struct Gpu {
  std::size_t used = 0;  ///< [bytes]
  bool blocking_sync = false;
  bool launched = false;
  bool exhausted = false;
  std::map<const void*, std::size_t> shared_bytes;  ///< The most dynamic ones of each kernel that has opted.
};

struct Buffer {
  int gpu = 0;
  std::shared_ptr<Pages> pages;
};

/// A call that a stream has yet to carry out.
struct Deferred {
  std::function<void()> work;
  std::vector<std::shared_ptr<Pages>> buffers;  ///< Freeing one waits for the work, so they last until then.
};

struct Stream {
  int gpu = 0;
  std::vector<Deferred> waiting;
};

struct Plan {
  int gpu = 0;
  cufftType type = CUFFT_C2C;
  int length = 0;
  int count = 0;
  std::size_t bytes = 0;  ///< Of its data, and also of its work area.
  cudaStream_t stream = nullptr;
};

/// What a call asks of its GPU.
enum class Need { facts, context, memory };

/// The state behind the runtime and cuFFT. Hold `mutex` to use it.
class Machine {
 public:
  Machine();
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;
  ~Machine();

  void reset(const Settings& wanted);
  Tally tally() const;

  /// Counts a call, and returns the error that it must fail with, if any.
  cudaError_t admit(int gpu, Need need);

  std::size_t total_bytes() const { return static_cast<std::size_t>(settings.megabytes) << 20U; }

  /// Takes memory from the current GPU, if it has so much.
  bool reserve(std::size_t bytes);

  /// The GPU of a stream, which must exist.
  int gpu_of(cudaStream_t stream) const;

  /// Requires that these bytes lie in one buffer of the current GPU, and returns it.
  std::shared_ptr<Pages> require_on_device(const void* start, std::size_t bytes) const;

  std::mutex mutex;
  Settings settings;
  Tally counts;
  bool broken = false;
  std::vector<Gpu> gpus;
  std::map<const std::byte*, Buffer> buffers;
  std::map<const void*, std::unique_ptr<Pages>> pinned;
  std::map<cudaStream_t, std::unique_ptr<Stream>> streams;
  std::map<cufftHandle, Plan> plans;
  cufftHandle last_plan = 0;
};

Machine& machine();

}  // namespace eccentra::cuda_double
