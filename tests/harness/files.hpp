#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace eccentra::test {

/// A path in the reference data. If that data is absent, the program ends with the status that ctest
/// reports as a skip; only cases tagged [shared] may call this.
std::filesystem::path shared_path(const std::string& relative);

/// A new, empty folder that is removed with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }

  /// Writes a file in the folder, making any subfolders, and returns its path.
  std::filesystem::path write(const std::string& name, std::string_view content) const;

 private:
  std::filesystem::path path_;
};

}  // namespace eccentra::test
