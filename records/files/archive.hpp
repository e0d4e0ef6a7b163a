#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

/// Whether a file that starts with these 512 or more bytes is zip, gzip or tar.
bool is_archive(std::string_view head);

struct ArchiveMember {
  /// What follows the archive's path to name the member: "/folder/a.AT2", or nothing for the sole content of
  /// a gzip file or a workbook.
  std::string path;
  std::string bytes;
  bool sheet = false;              ///< Of a workbook, as text.
  std::vector<std::string> notes;  ///< What the user should know of that sheet.
};

/// Reads the files in an archive, and in the archives within it, one at a time in the order stored. Hidden
/// files are passed over. An .xlsx workbook is an archive of its sheets. Nothing is written to disk.
class Archive {
 public:
  /// @param name  The archive as messages show it.
  /// @throws InputError, as does next(), if it is damaged or a member is past the size limit.
  Archive(const std::filesystem::path& path, const std::string& name);
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  ~Archive();

  std::optional<ArchiveMember> next();

 private:
  class Level;
  std::string name_;
  std::vector<std::unique_ptr<Level>> levels_;  ///< The outermost first.
};

}  // namespace eccentra
