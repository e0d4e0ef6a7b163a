#pragma once

// The file _SearchResults.csv, which comes with a download from PEER's database.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/metadata.hpp"

namespace eccentra {

/// One recording.
struct SearchRow {
  std::string sequence_number;
  std::vector<std::string> files;
  RecordMetadata metadata;
  std::optional<double> factor;
};

struct SearchResults {
  std::string folder;  ///< Of the file, with a slash at the end. It describes the records under that.
  std::string name;    ///< As messages show it.
  std::vector<SearchRow> rows;
};

/// Whether a file is so named, allowing for what browsers add.
bool is_search_results(std::string_view path);

/// @throws NotAnAccelerogram if it has no table of records; InputError, with the line, if that is faulty.
SearchResults read_search_results(const std::string& path, const std::string& name, std::string bytes);

}  // namespace eccentra
