#include "cli/options/hardware.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/campaign/threads.hpp"
#include "kernels/choose_processor.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {

void HardwareOptions::declare(const Command& command, const std::string& backend_help) {
  command.option("--backend", backend, backend_help).one_of(backend_names());
  command.option("--device N,...", devices,
                 "Devices to use, as `eccentra devices` numbers them; by default all GPUs");
  command.option("--threads N", threads, "CPU threads; by default all that this process was given")
      .may_be_empty();
}

std::size_t HardwareOptions::thread_count(std::size_t most) const {
  constexpr int most_threads = 1024;
  if (!threads) return std::min(default_threads(), most);
  if (*threads < 0 || *threads > most_threads)
    throw InputError(fmt::format("--threads {}", *threads),
                     fmt::format("it must be from 1 to {}, or 0 for all cores", most_threads));
  return *threads == 0 ? default_threads() : static_cast<std::size_t>(*threads);
}

}  // namespace eccentra::cli
