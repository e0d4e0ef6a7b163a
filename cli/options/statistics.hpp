#pragma once

#include <string>

#include "cli/command.hpp"
#include "engine/statistics/fit.hpp"

namespace eccentra::cli {

void declare_edge(const Command& command, std::string& name);

struct StatisticOptions {
  std::string pooling_name = "pooled";
  double sigmas = 1;

  void declare(const Command& command);
  Pooling pooling() const { return parse_pooling(pooling_name); }
  bool operator==(const StatisticOptions&) const = default;
};

struct BootstrapOptions {
  int resamples = static_cast<int>(BootstrapSettings{}.resamples);
  FitSettings settings;

  void declare(const Command& command);
  FitSettings with_sigmas(double sigmas) const;
};

}  // namespace eccentra::cli
