#pragma once

#include <functional>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra::cli {

/// Where a command's CSV goes: to standard output, or whole into a file.
struct CsvDestination {
  std::optional<std::string> file;
  bool force = false;

  void declare(const Command& command);

  /// @throws InputError if `output` exists without --force, or is one of the inputs read so far.
  void require_free(const std::string& output) const;

  void write(const std::function<void(const TextSink&)>& produce) const;
};

}  // namespace eccentra::cli
