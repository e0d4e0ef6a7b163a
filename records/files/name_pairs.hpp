#pragma once

// Files of one channel whose names show them to be the components of one recording.

#include <cstddef>
#include <string>
#include <vector>

namespace eccentra {

/// A file with one channel, which names no recording.
struct LoneChannel {
  std::string path;
  std::string direction;  ///< Its own label; empty if it has none.
  double dt = 0;          ///< [s]
  std::size_t samples = 0;
};

struct NamedRecording {
  std::string name;                     ///< What the paths share.
  std::vector<std::size_t> files;       ///< Two horizontals, then any vertical.
  std::vector<std::string> directions;  ///< A label for each.
};

/// The sets of files in one folder whose names differ only in a direction, as STA000, STA090 and STA-UP do.
/// A set must be beyond doubt: two horizontals at right angles and at most one vertical, of one step and of
/// like lengths, with no other file named like them, and no other way to pair them.
std::vector<NamedRecording> recordings_by_name(const std::vector<LoneChannel>& files);

/// Whether a file's name ends in a word for the vertical, such as "-UP".
bool is_named_vertical(const std::string& path);

}  // namespace eccentra
