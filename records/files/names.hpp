#pragma once

#include <string>
#include <vector>

namespace eccentra {

/// Where a record's name comes from.
struct NameSource {
  std::string path;    ///< Of its file.
  std::string suffix;  ///< What tells it from that file's other channels.
};

/// The file's stem and the suffix. Names that clash get the extension if that tells them apart, then as many
/// folders as it takes, then a number.
std::vector<std::string> distinct_names(const std::vector<NameSource>& sources);

}  // namespace eccentra
