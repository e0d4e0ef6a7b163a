#pragma once

// Options that several of the commands on results take.

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "engine/design/provision.hpp"
#include "engine/statistics/fit.hpp"
#include "io/tables/csv_rows.hpp"

namespace eccentra::cli {

/// "0.5", or a range: "0.1:0.5", ":0.5" or "0.1:".
/// @throws InputError naming `option`.
Interval parse_interval(const std::string& option, const std::string& text);

struct SelectionOptions {
  std::vector<std::string> records;
  std::vector<std::string> excluded;
  std::vector<std::string> dampings;
  std::vector<std::string> periods;
  std::vector<std::string> eccentricities;
  std::vector<std::string> frequency_ratios;
  std::vector<std::string> others;

  /// Declares all but the two axes of the plane, whose names `design` has another use for.
  void declare_suite(const Command& command);
  void declare(const Command& command, const std::string& default_frequency_ratios = "0.6:2.0");
  Filter filter() const;

  /// The selection, within the usual range of R_f unless the user gave another.
  Selection for_statistics(const ResultsHeader& header) const;
};

struct StatisticOptions {
  std::string pooling_name = "pooled";
  double sigmas = 1;

  void declare(const Command& command);
  Pooling pooling() const;
  bool operator==(const StatisticOptions&) const = default;
};

struct BootstrapOptions {
  int resamples = static_cast<int>(BootstrapSettings{}.resamples);
  FitSettings settings;

  void declare(const Command& command);
  FitSettings with_sigmas(double sigmas) const;
};

void declare_results_file(const Command& command, std::string& file);
void declare_edge(const Command& command, std::string& name);
Edge edge_named(const std::string& name);

void declare_provision_files(const Command& command, std::vector<std::string>& files);
std::vector<Provision> provisions_with(const std::vector<std::string>& files);

/// Where a command's CSV goes: to standard output, or whole into a file.
struct CsvDestination {
  std::optional<std::string> file;
  bool force = false;

  void declare(const Command& command);

  /// @throws InputError if `output` exists without --force, or is one of the inputs.
  void require_free(const std::string& output, const std::vector<std::string>& inputs) const;

  void write(const std::function<void(const TextSink&)>& produce) const;
};

}  // namespace eccentra::cli
