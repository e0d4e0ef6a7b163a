#pragma once

// What a user asks `records select` for, on the command line and in Python.

#include <optional>
#include <string>
#include <vector>

#include "engine/motions/scaled_suite.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Accelerations of a code's spectrum are text: a number in g, as codes give them, or a number and its unit.
struct SuiteOptions {
  std::string target;  ///< "asce7", "ec8", "ec8-2024", or the file of a table.
  std::optional<std::pair<std::vector<double>, std::vector<double>>>
      table;  ///< In place of a file [s, m/s^2].
  std::optional<std::string> target_units, target_column;
  std::optional<std::string> rule;
  std::optional<std::string> sds, sd1, level;
  std::optional<double> tl;
  std::optional<std::string> ag, s_alpha, s_beta, ground;
  std::optional<int> type;
  std::vector<double> first_periods;  ///< Of the building, from which the rule gives the range.
  std::optional<Interval> periods;
  std::optional<int> count;
  bool pairs = false;
  std::optional<std::string> measure;
  std::optional<double> min_scale, max_scale;
  std::optional<int> max_per_event;
  std::vector<MetadataFilter> filters;
};

/// @throws InputError if something is missing, does not go with the target, or is impossible.
SuiteRequest suite_request(const SuiteOptions& options, const Warn& warn = {});

}  // namespace eccentra
