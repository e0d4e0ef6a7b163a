#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "records/record_set.hpp"

namespace eccentra::cli {

/// The files, and the options of [records], of a command that reads records. Verticals are kept.
class RecordArguments {
 public:
  void declare(const Command& command);

  /// Reads and checks the records; warnings go to standard error.
  std::shared_ptr<const RecordSet> open() const;

 private:
  std::vector<std::string> files_;
  std::optional<std::string> suite_;
  std::optional<std::string> list_;
  std::map<std::string, std::optional<std::string>> options_;
};

}  // namespace eccentra::cli
