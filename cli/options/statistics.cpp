#include "cli/options/statistics.hpp"

#include "support/errors.hpp"

namespace eccentra::cli {

void declare_edge(const Command& command, std::string& name) {
  command.option("--edge", name, "Which edge of the plan")
      .one_of({name_of(Edge::flexible), name_of(Edge::stiff)});
}

void StatisticOptions::declare(const Command& command) {
  command.option("--pooling", pooling_name, "per-record averages each record over the periods first")
      .one_of({name_of(Pooling::pooled), name_of(Pooling::per_record)});
  command.option("--sigmas", sigmas, "Standard deviations added to the mean").placeholder("K");
}

void BootstrapOptions::declare(const Command& command) {
  command.option("--resamples", resamples, "Bootstrap resamples; 0 for no intervals").placeholder("N");
  command.option("--seed", settings.bootstrap.seed, "Seed of the bootstrap").placeholder("N");
  command.option("--confidence", settings.confidence, "Level of the intervals").placeholder("SHARE");
  command.option("--precision", settings.precision, "Say how many records would give the envelope to this")
      .placeholder("SHARE");
}

FitSettings BootstrapOptions::with_sigmas(double sigmas) const {
  if (resamples < 0) throw InputError("--resamples", "must not be negative; 0 gives no intervals");
  FitSettings chosen = settings;
  chosen.sigmas = sigmas;
  chosen.bootstrap.resamples = static_cast<std::size_t>(resamples);
  return chosen;
}

}  // namespace eccentra::cli
