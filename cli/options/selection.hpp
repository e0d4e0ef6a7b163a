#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "engine/results/analysis.hpp"
#include "engine/results/selection.hpp"

namespace eccentra::cli {

/// "0.5", or a range: "0.1:0.5", ":0.5" or "0.1:".
/// @throws InputError naming `option`.
Interval parse_interval(const std::string& option, const std::string& text);

/// Numbers, and ranges written as from:to:step, written out.
/// @throws InputError naming `option`.
std::vector<double> listed_values(const std::string& option, const std::vector<std::string>& texts);

void declare_results_file(const Command& command, std::string& file);

/// --campaign, for a command that may read the results' records again.
struct RecordsOption {
  std::optional<std::string> campaign;

  void declare(const Command& command);
  LoadRecord loader(const ResultsHeader& header) const;
};

/// The options that choose part of a results file.
struct SelectionOptions {
  std::vector<std::string> records;
  std::vector<std::string> excluded;
  std::vector<std::string> dampings;
  std::vector<std::string> periods;
  std::vector<std::string> eccentricities;
  std::vector<std::string> frequency_ratios;
  std::vector<std::string> others;
  std::optional<std::string> grouping;
  bool equal_events = false;

  /// Declares all but the two axes of the plane, whose names `design` has another use for.
  void declare_suite(const Command& command);
  void declare(const Command& command, const std::string& default_frequency_ratios = "0.6:2.0");
  void declare_weights(const Command& command);
  /// Declares the weights too.
  void declare_groups(const Command& command);
  Filter filter() const;
};

}  // namespace eccentra::cli
