#pragma once

// Keeps a command's outputs from replacing its inputs. Whatever reads a user's file notes it, and whatever
// gives a file its name asks first.

#include <sys/types.h>

#include <filesystem>
#include <map>
#include <utility>
#include <vector>

namespace eccentra {

/// While one exists, it remembers the inputs of the work on its thread. One made later hides it until that
/// ends.
class InputGuard {
 public:
  InputGuard();
  InputGuard(const InputGuard&) = delete;
  InputGuard& operator=(const InputGuard&) = delete;
  ~InputGuard();

  /// A path that leads into an archive stands for the archive. One that leads to no file is passed over.
  static void note(std::filesystem::path input);

  /// @throws InputError if `output` is one of the inputs, under any name.
  static void check(const std::filesystem::path& output);

 private:
  InputGuard* outer_;
  std::vector<std::filesystem::path> noted_;  ///< Not looked up until an output turns out to exist.
  std::map<std::pair<dev_t, ino_t>, std::filesystem::path> known_;
};

}  // namespace eccentra
