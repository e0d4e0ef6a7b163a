#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "records/options.hpp"
#include "records/record_set.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {

/// The files, and the options of [records], of a command that reads records.
class RecordArguments {
 public:
  void declare(const Command& command);

  /// Whether the command line says anything of records.
  bool given() const;

  /// Removes the files that are something else than records, and gives them.
  std::vector<std::string> take_files_ending(const std::string& ending);

  const std::optional<std::string>& list() const { return list_; }

  /// Reads and checks the records.
  /// @param options  Those that hold unless the command line sets them.
  std::shared_ptr<const RecordSet> open(ReadOptions options = {.vertical = true},
                                        const Warn& heed = warn) const;

 private:
  std::vector<std::string> files_;
  std::optional<std::string> suite_;
  std::optional<std::string> list_;
  std::map<std::string, std::optional<std::string>> options_;
};

}  // namespace eccentra::cli
