#include "io/output/posix_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <utility>

#include "support/errors.hpp"
#include "support/system.hpp"

namespace eccentra {
namespace {

void put_in_place(const std::filesystem::path& file, const std::filesystem::path& target) {
  std::error_code error;
  std::filesystem::rename(file, target, error);
  if (error) throw RunError(fmt::format("cannot write {}: {}", target.string(), error.message()));
}

std::filesystem::path write_aside(const std::filesystem::path& target, std::span<const std::byte> bytes) {
  std::filesystem::path aside = target.string() + "." + unique_tag() + ".tmp";
  PosixFile(aside, O_WRONLY | O_CREAT | O_EXCL).append(bytes);
  return aside;
}

}  // namespace

PosixFile::PosixFile(std::filesystem::path path, int flags)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail("open");
}

PosixFile::~PosixFile() { close(descriptor_); }

std::uint64_t PosixFile::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("read");
  return static_cast<std::uint64_t>(status.st_size);
}

void PosixFile::append(std::span<const std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail("write");
    if (written > 0) bytes = bytes.subspan(static_cast<std::size_t>(written));
  }
}

void PosixFile::write_at(std::uint64_t offset, std::span<const std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t written =
        pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (written < 0 && errno != EINTR) fail("write");
    if (written > 0) done += static_cast<std::size_t>(written);
  }
}

void PosixFile::resize(std::uint64_t size) const {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail("write");
}

bool PosixFile::read_at(std::uint64_t offset, std::span<std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t got =
        pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (got == 0) return false;
    if (got < 0 && errno != EINTR) fail("read");
    if (got > 0) done += static_cast<std::size_t>(got);
  }
  return true;
}

void PosixFile::sync() const {
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail("write");  // some file systems cannot sync a folder
}

void PosixFile::sync_content() const {
  if (sync_file_content(descriptor_) != 0 && errno != EINVAL) fail("write");
}

bool PosixFile::is_current() const {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor_, &opened) == 0 && stat(path_.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

void PosixFile::fail(std::string_view action) const {
  const std::string cause = std::generic_category().message(errno);
  throw RunError(fmt::format("cannot {} {}: {}", action, path_.string(), cause));
}

void publish_durably(const std::filesystem::path& file, const std::filesystem::path& target) {
  put_in_place(file, target);
  PosixFile(std::filesystem::absolute(target).parent_path(), O_RDONLY | O_DIRECTORY).sync();
}

void write_durably(const std::filesystem::path& target, std::span<const std::byte> bytes) {
  const std::filesystem::path aside = write_aside(target, bytes);
  PosixFile(aside, O_RDONLY).sync();
  publish_durably(aside, target);
}

void write_whole(const std::filesystem::path& target, std::span<const std::byte> bytes) {
  put_in_place(write_aside(target, bytes), target);
}

std::string unique_tag() {
  std::random_device random;
  return fmt::format("{:08x}{:08x}", random(), random());
}

}  // namespace eccentra
