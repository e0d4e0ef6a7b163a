#include "io/run/stop_requests.hpp"

#include <fstream>

#include "io/output/posix_file.hpp"
#include "support/errors.hpp"

namespace eccentra {

void request_stop(const WorkFolder& folder) {
  if (!std::filesystem::exists(folder.lock_file()))
    throw InputError(folder.output().string(),
                     "no run is under way on this output; give the name that follows the run's -o");
  const std::string tag = unique_tag();
  write_whole(folder.stop_file(), std::as_bytes(std::span(tag)));
}

StopRequests::StopRequests(const WorkFolder& folder) : folder_(folder), seen_(latest()) {}

bool StopRequests::has_new() {
  const auto now = std::chrono::steady_clock::now();
  if (now - last_look_ < std::chrono::milliseconds(250)) return false;
  last_look_ = now;
  const std::string tag = latest();
  return !tag.empty() && tag != seen_;
}

std::string StopRequests::latest() const {
  std::string tag;
  std::ifstream(folder_.stop_file()) >> tag;
  return tag;
}

}  // namespace eccentra
