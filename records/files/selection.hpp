#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/options.hpp"
#include "records/synthetic.hpp"

namespace eccentra {

struct SelectedFile {
  std::string path;    ///< Absolute.
  std::string name;    ///< As messages show it.
  bool named = false;  ///< Named outright, not found in a folder or by a glob.
  std::shared_ptr<const ReadOptions> options;
  std::string member;  ///< "/a.AT2", if only that member of an archive is wanted.
};

/// The records that a user asked for, not yet read.
struct RecordSelection {
  std::vector<SelectedFile> files;
  std::optional<SyntheticMotions> synthetic;  ///< These follow the files.
  Processing synthetic_processing;
};

/// Adds a file, or the matches of a glob, or all that is under a folder, in the order of their names. A
/// path may go on into an archive, as "records.zip/a.AT2" does.
/// @param base  The folder from which a relative pattern starts.
/// @throws InputError, without a place, if that is nothing.
void select_files(RecordSelection& selection, const std::string& pattern, const std::filesystem::path& base,
                  const ReadOptions& options);

/// Adds a suite that `eccentra records fetch` installs; suites.hpp lists them.
/// @throws InputError, without a place, if it is unknown or not installed.
void select_suite(RecordSelection& selection, std::string_view name, const ReadOptions& options);

}  // namespace eccentra
