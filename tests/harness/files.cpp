#include "tests/harness/files.hpp"

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace eccentra::test {

std::filesystem::path shared_path(const std::string& relative) {
  const char* chosen = std::getenv("ECCENTRA_SHARED_DIR");
  const std::filesystem::path root = chosen != nullptr ? chosen : ECCENTRA_SHARED_DIR;
  if (!std::filesystem::exists(root / "reference")) {
    std::printf("skipped: no reference data in %s\n", root.c_str());
    std::exit(77);
  }
  return root / relative;
}

ScratchFolder::ScratchFolder() {
  std::string pattern = std::filesystem::temp_directory_path() / "eccentra-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(const std::string& name, std::string_view content) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << content;
  return file;
}

}  // namespace eccentra::test
