#include "cli/options/statistics.hpp"

#include "support/errors.hpp"

namespace eccentra::cli {

void declare_edge(const Command& command, std::string& name) {
  command.option("--edge", name, "Which edge of the plan")
      .one_of({name_of(Edge::flexible), name_of(Edge::stiff)});
}

void declare_allowance(const Command& command, std::optional<double>& share) {
  command.option("--allow SHARE", share,
                 "The loss of collapse intensity, or rise in ductility, allowed against the symmetric "
                 "building; by default 0");
}

void declare_reading(const Command& command, VariableReading& reading) {
  command.flag("--relative", reading.relative, "Divide the variable by the symmetric building's");
  command.flag("--critical-angle", reading.critical,
               "Take it at each record's most severe angle of incidence");
}

void StatisticOptions::declare(const Command& command) {
  command.option("--pooling", pooling_name, "per-record averages each record over the periods first")
      .one_of({name_of(Pooling::pooled), name_of(Pooling::per_record)});
  command.option("--sigmas K", sigmas, "Standard deviations added to the mean");
}

void BootstrapOptions::declare(const Command& command) {
  command.option("--resamples N", resamples, "Bootstrap resamples; 0 for no intervals");
  command.option("--seed N", settings.bootstrap.seed, "Seed of the bootstrap");
  command.option("--confidence SHARE", settings.confidence, "Level of the intervals");
  command.option("--resample-by", unit, "What is drawn whole, where the earthquakes are known")
      .one_of({"earthquake", "recording"});
}

void BootstrapOptions::declare_precision(const Command& command) {
  command.option("--precision SHARE", settings.precision,
                 "Say how many records would give the envelope to this");
}

FitSettings BootstrapOptions::with_sigmas(double sigmas) const {
  if (resamples < 0) throw InputError("--resamples", "must not be negative; 0 gives no intervals");
  FitSettings chosen = settings;
  chosen.sigmas = sigmas;
  chosen.bootstrap.resamples = static_cast<std::size_t>(resamples);
  chosen.bootstrap.by_recording = unit == "recording";
  return chosen;
}

void declare_provision_files(const Command& command, std::vector<std::string>& files) {
  command.option("--provisions FILE.toml", files, "Add the provisions in this file of your own");
}

}  // namespace eccentra::cli
