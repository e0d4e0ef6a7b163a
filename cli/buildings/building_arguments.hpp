#pragma once

#include <memory>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "cli/motions/record_arguments.hpp"
#include "io/buildings/building_file.hpp"

namespace eccentra::cli {

struct OpenBuilding {
  BuildingFile file;
  Structure structure;
};

/// The arguments that the `building` commands share.
struct BuildingArguments {
  std::string path;
  std::optional<std::string> model;
  std::optional<double> damping;
  bool json = false;

  void declare(const Command& command);
  void declare_damping(const Command& command);

  /// Reads the file and applies the options to it; warnings go to standard error.
  OpenBuilding open() const;
};

/// The horizontal records named on the command line, or else those of the file; null if there are neither.
std::shared_ptr<const RecordSet> shaking_records(const RecordArguments& arguments, const BuildingFile& file);

}  // namespace eccentra::cli
