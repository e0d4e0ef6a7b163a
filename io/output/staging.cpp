#include "io/output/staging.hpp"

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

#include "support/errors.hpp"
#include "support/inputs.hpp"

namespace eccentra {
namespace {

template <class Produce>
void write_pieces(const std::filesystem::path& file, const Produce& produce) {
  const auto require = [&](bool done) {
    if (done) return;
    const std::string cause = std::generic_category().message(errno);
    throw RunError("cannot write " + file.string() + ": " + cause);
  };
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "wb"), std::fclose);
  require(stream != nullptr);
  produce([&](std::string_view text) {
    require(std::fwrite(text.data(), 1, text.size(), stream.get()) == text.size());
  });
  require(std::fclose(stream.release()) == 0);
}

}  // namespace

StagingFolder::StagingFolder(const std::filesystem::path& parent) {
  const std::filesystem::path folder = parent.empty() ? "." : parent;
  std::string name = (folder / ".eccentra-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) {
    const int cause = errno;
    const std::string message = "cannot write in this folder: " + std::generic_category().message(cause);
    if (cause == ENOSPC || cause == EDQUOT) throw RunError(folder.string() + ": " + message);
    throw InputError(folder.string(), message + "; choose a folder that exists and can be written to");
  }
  path_ = name;
}

StagingFolder::~StagingFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

void StagingFolder::publish(const std::filesystem::path& name, const std::filesystem::path& target) const {
  InputGuard::check(target);
  std::error_code error;
  if (std::filesystem::exists(target, error) && !std::filesystem::is_regular_file(target, error))
    throw InputError(target.string(), "exists and is not an ordinary file; choose another name");
  std::filesystem::rename(path_ / name, target, error);
  if (error) throw RunError("cannot write " + target.string() + ": " + error.message());
}

void write_whole_file(const std::filesystem::path& file, std::string_view text) {
  write_pieces(file, [&](const auto& write) { write(text); });
}

void write_in_pieces(const std::filesystem::path& file,
                     const std::function<void(const std::function<void(std::string_view)>&)>& produce) {
  const StagingFolder staging(file.parent_path());
  write_pieces(staging.path() / "output", produce);
  staging.publish("output", file);
}

}  // namespace eccentra
