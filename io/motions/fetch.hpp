#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace eccentra {

struct FetchRequest {
  std::vector<std::string> suites;            ///< By default the starter and the pairs.
  std::vector<std::filesystem::path> wheels;  ///< To use in place of a download.
};

/// Installs the suites that are missing or damaged. Each appears whole or not at all.
/// @param say  Receives each line of progress.
/// @throws InputError if a name or a given wheel is wrong; RunError if the download fails.
void fetch_suites(const FetchRequest& request, const std::function<void(const std::string&)>& say);

}  // namespace eccentra
