#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "engine/statistics/fit.hpp"
#include "engine/statistics/variable_samples.hpp"

namespace eccentra::cli {

void declare_edge(const Command& command, std::string& name);

void declare_allowance(const Command& command, std::optional<double>& share);

void declare_reading(const Command& command, VariableReading& reading);

struct StatisticOptions {
  std::string pooling_name = "pooled";
  double sigmas = 1;

  void declare(const Command& command);
  Pooling pooling() const { return parse_pooling(pooling_name); }
  bool operator==(const StatisticOptions&) const = default;
};

struct BootstrapOptions {
  int resamples = static_cast<int>(BootstrapSettings{}.resamples);
  std::string unit = "earthquake";
  FitSettings settings;

  void declare(const Command& command);
  void declare_precision(const Command& command);
  FitSettings with_sigmas(double sigmas) const;
};

void declare_provision_files(const Command& command, std::vector<std::string>& files);

}  // namespace eccentra::cli
