#pragma once

#include <memory>
#include <optional>
#include <string>

#include "cli/command.hpp"
#include "cli/motions/record_arguments.hpp"
#include "cli/options/hardware.hpp"
#include "report/findings/building_findings.hpp"

namespace eccentra::cli {

/// The arguments that the `building` commands share.
struct BuildingArguments {
  std::string path;
  std::optional<std::string> model;
  std::optional<double> damping;
  bool json = false;
  HardwareOptions hardware;

  void declare(const Command& command);
  void declare_damping(const Command& command);

  /// Reads the file and applies the options to it; warnings go to standard error.
  OpenBuilding open() const;

  /// The same for an elastic analysis, with a warning of what that leaves out.
  OpenBuilding open_elastic() const;

  /// The request with the chosen hardware, which shows its progress on standard error.
  ShakingRequest on_hardware(ShakingRequest request) const;

  Wanted wanted() const { return json ? Wanted::json : Wanted::text; }
  ExitCode show(const Findings& findings) const;
};

/// --direction, --angle and --pairs.
void declare_shaking(const Command& command, ShakingRequest& request);

/// The horizontal records named on the command line; null if there are none.
std::shared_ptr<const RecordSet> shaking_records(const RecordArguments& arguments);

}  // namespace eccentra::cli
