#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace eccentra {

/// An open file descriptor. Every member throws RunError, naming the file, if the system call fails.
class PosixFile {
 public:
  /// @param flags  As for open(2).
  PosixFile(std::filesystem::path path, int flags);
  PosixFile(const PosixFile&) = delete;
  PosixFile& operator=(const PosixFile&) = delete;
  ~PosixFile();

  int descriptor() const { return descriptor_; }
  const std::filesystem::path& path() const { return path_; }

  std::uint64_t size() const;

  void append(std::span<const std::byte> bytes) const;

  void write_at(std::uint64_t offset, std::span<const std::byte> bytes) const;
  void resize(std::uint64_t size) const;

  /// @return False if the file ends too soon.
  bool read_at(std::uint64_t offset, std::span<std::byte> bytes) const;

  /// Returns when what was written is on the disk.
  void sync() const;

  /// The same for the content alone, which can be quicker.
  void sync_content() const;

  /// False once its path names another file, or none.
  bool is_current() const;

 private:
  [[noreturn]] void fail(std::string_view action) const;

  std::filesystem::path path_;
  int descriptor_;
};

/// Renames a file that has been synced, and syncs its folder: after any crash the target is the old file or
/// the new one, whole.
void publish_durably(const std::filesystem::path& file, const std::filesystem::path& target);

/// Makes a small file aside and publishes it.
void write_durably(const std::filesystem::path& target, std::span<const std::byte> bytes);

/// The same without waiting for the disk, so a power cut may lose the file.
void write_whole(const std::filesystem::path& target, std::span<const std::byte> bytes);

/// A few letters that no other process on any machine will choose.
std::string unique_tag();

}  // namespace eccentra
