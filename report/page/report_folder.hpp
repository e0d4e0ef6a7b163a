#pragma once

#include <filesystem>
#include <string>

#include "io/output/staging.hpp"

namespace eccentra {

/// Leaves no trace, so that it can come before the work.
/// @throws InputError if the folder could not be made or written to.
void validate_report_folder(const std::filesystem::path& folder);

/// The folder of a report. A report replaces the files of an earlier one there, which a hidden list names,
/// and touches nothing else.
class ReportFolder {
 public:
  /// Makes the folder if need be.
  /// @throws InputError if it cannot be written to.
  explicit ReportFolder(const std::filesystem::path& folder, std::string list_name = ".eccentra-report");

  /// Where the new files are to be written.
  const std::filesystem::path& staging() const { return staging_.path(); }

  /// Moves them in, and removes those of the earlier report that have no successor.
  /// @throws InputError, with nothing changed, if one would replace a file that no report wrote.
  void publish() const;

 private:
  std::filesystem::path folder_;
  std::string list_name_;
  StagingFolder staging_;
};

}  // namespace eccentra
