#include "engine/campaign/limits.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <string>
#include <vector>

#include "records/text/strings.hpp"
#include "support/system.hpp"

namespace eccentra {
namespace {
namespace limits {

namespace fs = std::filesystem;

bool lists_cpu(std::string_view controllers) {
  return contains("," + std::string(controllers) + ",", ",cpu,");
}

/// This process's group in the hierarchy of that version which controls the processors.
std::optional<fs::path> own_group(const fs::path& root, bool second_version) {
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string id, controllers, path;
       std::getline(groups, id, ':') && std::getline(groups, controllers, ':') && std::getline(groups, path);)
    if (second_version ? controllers.empty() : lists_cpu(controllers)) return path;
  return std::nullopt;
}

/// Infinite where the group sets none, which is written "max" or -1.
double quota_in(const fs::path& folder) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(folder / "cpu.max") >> quota >> period)) {
    std::ifstream(folder / "cpu.cfs_quota_us") >> quota;
    std::ifstream(folder / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

}  // namespace limits
}  // namespace

std::optional<double> cpu_quota(const std::filesystem::path& root) {
  using namespace limits;
  double least = HUGE_VAL;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    // The fourth field is the group that is mounted, the fifth where, and the last three are its type and
    // options.
    const std::vector<std::string_view> fields = split_words(line);
    if (fields.size() < 10) continue;
    const std::string_view type = fields[fields.size() - 3];
    if (type != "cgroup2" && !(type == "cgroup" && lists_cpu(fields.back()))) continue;
    fs::path folder = root / fs::path(fields[4]).relative_path();
    least = std::min(least, quota_in(folder));
    for (const fs::path& part :
         own_group(root, type == "cgroup2").value_or("").lexically_relative(fields[3])) {
      if (part == "..") break;
      least = std::min(least, quota_in(folder /= part));
    }
  }
  return std::isfinite(least) ? std::optional(least) : std::nullopt;
}

std::optional<std::size_t> threads_that_fit() {
  constexpr double run_bytes = 48e6;     // the records and systems in hand, and the journal's thread
  constexpr double thread_bytes = 12e6;  // a stack, and the blocks in hand
  const MemoryInUse in_use = memory_in_use();
  double room = HUGE_VAL;
  for (const auto& [resource, used] :
       {std::pair(RLIMIT_AS, in_use.address_space), std::pair(RLIMIT_DATA, in_use.data)})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      room = std::min(room, static_cast<double>(limit.rlim_cur) - static_cast<double>(used));
  if (!std::isfinite(room)) return std::nullopt;
  return static_cast<std::size_t>(std::max(0.0, (room - run_bytes) / thread_bytes) + 1);
}

}  // namespace eccentra
