#include "engine/campaign/threads.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "engine/campaign/limits.hpp"
#include "support/errors.hpp"
#include "support/process.hpp"
#include "support/readable.hpp"

namespace eccentra {

std::size_t default_threads() {
  std::size_t threads = allowed_processors().size();
  if (const auto quota = cpu_quota())
    threads = std::min(threads, static_cast<std::size_t>(std::ceil(*quota)));
  threads = std::min(threads, threads_that_fit().value_or(threads));
  const std::size_t allocated =
      std::strtoul(environment_variable("SLURM_CPUS_PER_TASK").c_str(), nullptr, 10);
  return allocated > 0 ? std::min(threads, allocated) : threads;
}

ThreadLimit::ThreadLimit(std::size_t threads) {
  if (const auto most = threads_that_fit()) {
    if (threads > *most)
      throw RunError(
          fmt::format("out of memory: the limit on this process (see ulimit -v) leaves room for {}, not {}; "
                      "raise the limit, or use fewer threads",
                      readable_count(*most, "thread"), threads));
    share_one_heap();  // each further one would set 64 MB of the limit aside
  }
  control_ = std::make_shared<tbb::global_control>(tbb::global_control::max_allowed_parallelism, threads);
}

}  // namespace eccentra
