// The double catches mistakes that a real card might let pass. Each is made on purpose, beside the right way.

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <numeric>
#include <string>
#include <vector>

#include "kernels/device/device.hpp"
#include "kernels/device/source/layout.h"
#include "tests/cuda_double/control.hpp"
#include "tests/cuda_double/faults/faulty_kernels.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

constexpr unsigned blocks = 2;
constexpr std::size_t block_bytes = ECC_LANES * sizeof(float);

/// A buffer that holds 0, 1, 2 and so on, and two streams.
struct Card {
  FaultyKernels kernels = faulty_kernels();
  std::vector<float> host = std::vector<float>(std::size_t{blocks} * ECC_LANES);
  void* buffer = nullptr;
  cudaStream_t stream = nullptr;
  cudaStream_t other = nullptr;

  Card() {
    std::iota(host.begin(), host.end(), 0.0F);
    cudaMalloc(&buffer, blocks * block_bytes);
    cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking);
    cudaStreamCreateWithFlags(&other, cudaStreamNonBlocking);
    start_upload();
    cudaStreamSynchronize(stream);
  }

  Card(const Card&) = delete;
  Card& operator=(const Card&) = delete;

  ~Card() {
    cudaStreamDestroy(stream);
    cudaStreamDestroy(other);
    cudaFree(buffer);
  }

  void start_upload() {
    cudaMemcpyAsync(buffer, host.data(), blocks * block_bytes, cudaMemcpyHostToDevice, stream);
  }
  void start_download(cudaStream_t on) {
    cudaMemcpyAsync(host.data(), buffer, blocks * block_bytes, cudaMemcpyDeviceToHost, on);
  }

  const std::vector<float>& downloaded(cudaStream_t on) {
    start_download(on);
    cudaStreamSynchronize(on);
    return host;
  }

  cudaError_t launch(const void* kernel, unsigned first = blocks, unsigned last = 0, std::size_t shared = 0) {
    void* none = nullptr;
    std::array<void*, device_buffer_count + 2> arguments{&none, &none, &none,  &buffer,
                                                         &none, &none, &first, &last};
    return cudaLaunchKernel(kernel, dim3(blocks), dim3(ECC_LANES), arguments.data(), shared, stream);
  }
};

/// What the double says as it ends a child process that does the work; empty if it lets that pass.
template <class Work>
std::string last_words(const Work& work) {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  const pid_t child = fork();
  if (child == 0) {
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    std::signal(SIGABRT, SIG_DFL);
    dup2(ends[1], STDERR_FILENO);
    work();
    _exit(0);
  }
  close(ends[1]);
  int status = 0;
  waitpid(child, &status, 0);
  std::array<char, 200> words{};
  const bool spoke = read(ends[0], words.data(), words.size() - 1) > 0;
  close(ends[0]);
  CHECK(spoke == WIFSIGNALED(status));
  return words.data();
}

}  // namespace

TEST_CASE_METHOD(Card, "a download that is read too early holds poison") {
  launch(kernels.add_one);
  start_download(stream);
  CHECK(std::isnan(host[5]));
  cudaStreamSynchronize(stream);
  CHECK(host[5] == 6);
}

TEST_CASE_METHOD(Card, "another stream does not see a kernel that nobody has waited for") {
  launch(kernels.add_one);
  CHECK(downloaded(other)[5] == 5);
  cudaStreamSynchronize(stream);
  CHECK(downloaded(other)[5] == 6);
}

TEST_CASE_METHOD(Card, "the source of an upload may not be used again too early") {
  const bool waits = GENERATE(false, true);
  const std::string words = last_words([&] {
    start_upload();
    if (waits) cudaStreamSynchronize(stream);
    host[5] = -1;
    cudaStreamSynchronize(stream);
  });
  CHECK(words ==
        (waits ? "" : "CUDA double: an upload's source must stay as it is until it is waited for\n"));
}

TEST_CASE_METHOD(Card, "a block does not find another's values in shared memory") {
  const bool dynamic = GENERATE(false, true);
  launch(dynamic ? kernels.reverse_dynamically : kernels.reverse, 1, 0, dynamic ? block_bytes : 0);
  CHECK(downloaded(stream).front() == ECC_LANES - 1);
  CHECK(std::all_of(host.begin() + ECC_LANES, host.end(), [](float value) { return std::isnan(value); }));
}

TEST_CASE_METHOD(Card, "a missing barrier shows, even where the threads' order would hide it in one block") {
  launch(kernels.shift_unfenced, blocks, 0, block_bytes);
  CHECK(downloaded(stream)[5] == 4);
  CHECK(std::isnan(host[ECC_LANES + 5]));
}

TEST_CASE_METHOD(Card, "a block has only the dynamic shared memory that its launch asked for") {
  const auto words_with = [&](std::size_t bytes) {
    return last_words([&] {
      launch(kernels.reverse_dynamically, blocks, 0, bytes);
      cudaStreamSynchronize(stream);
    });
  };
  CHECK(words_with(block_bytes).empty());
  CHECK_THAT(words_with(block_bytes - 1), has_text("within its dynamic shared memory"));
}

TEST_CASE_METHOD(Card, "a kernel must opt for more than 48 KiB of dynamic shared memory") {
  constexpr int bytes = 100 << 10;
  const void* kernel = kernels.reverse_dynamically;
  const unsigned top = bytes / sizeof(float) - ECC_LANES;
  CHECK(launch(kernel, blocks, top, bytes) == cudaErrorInvalidValue);
  CHECK(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize, 2 * bytes) ==
        cudaErrorInvalidValue);
  CHECK(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize, bytes) == cudaSuccess);
  CHECK(launch(kernel, blocks, top, bytes) == cudaSuccess);
  CHECK(downloaded(stream).back() == ECC_LANES);
}

}  // namespace eccentra::test
