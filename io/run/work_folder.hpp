#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "engine/campaign/block_plan.hpp"

namespace eccentra {

struct JournalFile {
  std::filesystem::path path;
  std::optional<Shard> shard;  ///< The shard that wrote it; none for a whole run.
};

/// The names of the files in `<output>.partial`, where unfinished work is kept.
class WorkFolder {
 public:
  explicit WorkFolder(const std::filesystem::path& output);

  /// The output, with any symbolic link followed.
  const std::filesystem::path& output() const { return output_; }
  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path lock_file() const { return path_ / "lock"; }
  std::filesystem::path stop_file() const { return path_ / "stop"; }

  /// The growing results file of the campaign with this fingerprint.
  std::filesystem::path values_file(std::uint64_t fingerprint) const;

  /// Nothing if the manifest is missing or damaged.
  std::optional<ResultsHeader> read_manifest() const;
  void write_manifest(const ResultsHeader& header) const;

  /// In order of name.
  std::vector<JournalFile> journals() const;

  /// Names that no other process will use.
  std::filesystem::path new_journal(const std::optional<Shard>& shard) const;
  std::filesystem::path new_temporary() const;

  /// Removes what killed runs left half-written. The caller must hold the whole folder.
  void remove_temporaries() const;

  /// Removes the values of every campaign. The caller must hold the whole folder.
  void remove_values() const;

  /// Removes the folder with all that the program put there, and nothing else. The caller must hold it whole.
  void remove() const;

 private:
  std::vector<std::filesystem::path> files_ending(const std::string& extension) const;

  std::filesystem::path output_;
  std::filesystem::path path_;
};

}  // namespace eccentra
