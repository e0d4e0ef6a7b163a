#include "io/output/staging.hpp"

#include <cerrno>
#include <cstdlib>
#include <string>
#include <utility>

#include "support/errors.hpp"
#include "support/inputs.hpp"

namespace eccentra {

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

OutputFile::OutputFile(std::filesystem::path path)
    : path_(std::move(path)), stream_(std::fopen(path_.c_str(), "wb")) {
  if (stream_ == nullptr) fail();
}

OutputFile::~OutputFile() {
  if (stream_ != nullptr) std::fclose(stream_);
}

void OutputFile::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stream_) != text.size()) fail();
}

void OutputFile::close() {
  if (std::fclose(std::exchange(stream_, nullptr)) != 0) fail();
}

void OutputFile::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw RunError("cannot write " + path_.string() + ": " + cause);
}

void write_whole_file(const std::filesystem::path& file, std::string_view text) {
  OutputFile output(file);
  output.write(text);
  output.close();
}

void write_in_pieces(const std::filesystem::path& file,
                     const std::function<void(const std::function<void(std::string_view)>&)>& produce) {
  const StagingFolder staging(file.parent_path());
  OutputFile output(staging.path() / "output");
  produce([&](std::string_view text) { output.write(text); });
  output.close();
  staging.publish("output", file);
}

}  // namespace eccentra
