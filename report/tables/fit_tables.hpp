#pragma once

#include <string>
#include <vector>

#include "engine/statistics/fit.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// "mean + 1σ", with a minus for the effective eccentricity of the stiff edge.
std::string statistic_text(Edge edge, double sigmas);

/// "0.912 to 1.046", or a dash.
std::string interval_text(const std::optional<Interval>& interval);

/// "44 records (22 recordings, 14 earthquakes)"
std::string basis_records_text(const Basis& basis);

/// One sentence on the records, periods and damping behind some statistics.
std::string basis_text(const Basis& basis);

/// "e*(2.256 - 2.432*e)"
std::string quadratic_text(const Quadratic& curve);

/// The fit's safe quadratic, rounded so that it stays safe.
Quadratic rounded_safe_quadratic(const Fit& fit);

/// Like Chandler and Hutchinson's eq 32.
std::string three_lines_text(const ThreeLines& lines);

/// "resampling 14 earthquakes"
std::string resampling_text(const Resampling& resampling, const Earthquakes& earthquakes);

/// How precise the envelope is, and how many records more precision takes; empty without intervals.
std::string precision_text(const Fit& fit);

Table envelope_table(const Fit& fit);
Table curve_table(const Fit& fit);

/// For a fit at the flexible edge.
Table reduction_table(const Fit& fit);

/// All that `fit` prints.
std::string fit_text(const Fit& fit);

/// The fit of one group of records.
struct GroupFit {
  std::string name;
  Fit fit;
};

/// Each group's curve, and its envelope with the interval at a few eccentricities.
Table group_table(const std::vector<GroupFit>& groups);

/// Whether the intervals set any two of the groups apart; empty without two that have intervals.
std::string group_difference_text(const std::vector<GroupFit>& groups);

/// "Model building: storeys 6 to 24, level 0.04 to 1; the most severe of 72 cases counts." Empty for the
/// disc.
std::string cases_text(const Basis& basis);

/// The envelope of one structure over all its storeys.
struct StructureEnvelope {
  std::string name;
  std::vector<double> value;
  std::vector<double> storey;  ///< Where each value occurs, on the last axis; empty if there is one storey.
};

/// @param fit  Of several cases.
std::vector<StructureEnvelope> structure_envelopes(const Fit& fit);

/// Each structure's envelope at a few eccentricities; each storey's, if there is one structure.
Table case_table(const Fit& fit);

}  // namespace eccentra
