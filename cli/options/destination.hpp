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
  void require_free(const std::optional<std::string>& output) const;

  /// @throws InputError also if its name is not that of an image.
  void require_free_plot(const std::optional<std::string>& plot) const;

  void write(const std::function<void(const TextSink&)>& produce) const;
};

}  // namespace eccentra::cli
