#include "engine/campaign/threads.hpp"

#include <oneapi/tbb/global_control.h>
#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <numeric>
#include <thread>

namespace eccentra {

std::vector<int> allowed_processors() {
  std::vector<int> processors;
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) != 0) {
    processors.resize(std::max(1U, std::thread::hardware_concurrency()));
    std::iota(processors.begin(), processors.end(), 0);
    return processors;
  }
  for (int processor = 0; processor < CPU_SETSIZE; ++processor)
    if (CPU_ISSET(processor, &mask)) processors.push_back(processor);
  return processors;
}

std::size_t default_threads() {
  std::size_t threads = allowed_processors().size();
  std::size_t quota = 0;
  std::size_t period = 0;
  if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period && quota > 0 && period > 0)
    threads = std::min(threads, (quota + period - 1) / period);
  if (const char* text = std::getenv("SLURM_CPUS_PER_TASK")) {
    const std::size_t allocated = std::strtoul(text, nullptr, 10);
    if (allocated > 0) threads = std::min(threads, allocated);
  }
  return threads;
}

ThreadLimit::ThreadLimit(std::size_t threads)
    : control_(std::make_shared<tbb::global_control>(tbb::global_control::max_allowed_parallelism, threads)) {
}

}  // namespace eccentra
