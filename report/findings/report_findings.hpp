#pragma once

// What `building report` answers, on the command line and in Python.

#include <filesystem>
#include <memory>
#include <optional>
#include <span>

#include "report/findings/regularity_findings.hpp"
#include "report/findings/risk_findings.hpp"

namespace eccentra {

struct BuildingReportRequest {
  /// With no direction in it, single records shake along x and along y in turn. Its tolerance is the
  /// histories'.
  ShakingRequest shaking;
  RegularityRequest regularity;
  std::optional<double> period;  ///< Of every spectral acceleration; by default the first building's first.
  /// Whether to search for it. By default that is done for a rate, and for two buildings.
  std::optional<bool> collapse;
  std::optional<RiskRequest> risk;
  std::vector<std::string> warnings;  ///< Those that came as the records and the hazard were read.
};

/// Writes the page. The findings sum it up, and are safe unless a limit on drift is not found to be met.
/// @param buildings  One or two.
/// @param records    In place of the first file's; may be null.
/// @throws InputError if the request is wrong. What a building cannot give is only left out, and said to be.
Findings write_building_report(std::span<const OpenBuilding> buildings, const BuildingReportRequest& request,
                               std::shared_ptr<const RecordSet> records, const std::filesystem::path& file,
                               const Warn& warn);

}  // namespace eccentra
