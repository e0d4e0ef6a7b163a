#include "cli/results/shared_options.hpp"

#include <charconv>
#include <cmath>

#include "cli/console.hpp"
#include "io/output/staging.hpp"
#include "io/provisions/provision_table.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

void add_axis_filter(Filter& filter, const std::string& axis, const std::string& option,
                     const std::vector<std::string>& texts) {
  if (texts.empty()) return;
  filter.axes.push_back({axis});
  for (const std::string& text : texts) filter.axes.back().intervals.push_back(parse_interval(option, text));
}

}  // namespace

Interval parse_interval(const std::string& option, const std::string& text) {
  const auto number = [&](const std::string& digits) {
    double value = 0;
    const char* end = digits.data() + digits.size();
    const auto parsed = std::from_chars(digits.data(), end, value);
    if (parsed.ec != std::errc() || parsed.ptr != end || !std::isfinite(value))
      throw InputError(option, "'" + text + "' is neither a number nor a range such as 0.1:0.5");
    return value;
  };
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) return {number(text), number(text)};
  Interval interval;
  if (colon > 0) interval.from = number(text.substr(0, colon));
  if (colon + 1 < text.size()) interval.to = number(text.substr(colon + 1));
  if (interval.from > interval.to)
    throw InputError(option, "'" + text + "' runs backwards; put the smaller end first");
  return interval;
}

void SelectionOptions::declare_suite(const Command& command) {
  command.option("--records,--record", records, "Only these records: names, or patterns with * and ?")
      .placeholder("NAMES");
  command.option("--exclude", excluded, "Not these records").placeholder("NAMES");
  command.option("--damping", dampings, "Only these damping ratios; each is treated apart")
      .placeholder("VALUES");
  command.option("--period,--periods", periods, "Only these periods [s], as 0.5,1 or 0.1:0.5")
      .placeholder("VALUES");
  command.option("--where", others, "Only these values of any axis").placeholder("AXIS=VALUE");
}

void SelectionOptions::declare(const Command& command, const std::string& default_frequency_ratios) {
  declare_suite(command);
  command.option("--eccentricity", eccentricities, "Only these values of e_r").placeholder("VALUES");
  command
      .option("--frequency-ratio", frequency_ratios,
              "Only these values of R_f; by default " + default_frequency_ratios)
      .placeholder("VALUES");
}

Filter SelectionOptions::filter() const {
  Filter filter{records, excluded};
  add_axis_filter(filter, "damping", "--damping", dampings);
  add_axis_filter(filter, "period", "--period", periods);
  add_axis_filter(filter, "eccentricity", "--eccentricity", eccentricities);
  add_axis_filter(filter, "frequency_ratio", "--frequency-ratio", frequency_ratios);
  for (const std::string& text : others) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos)
      throw InputError("--where",
                       "'" + text + "' must name an axis and a value or range, as period=0.1:0.5 does");
    add_axis_filter(filter, text.substr(0, equals), "--where", {text.substr(equals + 1)});
  }
  return filter;
}

Selection SelectionOptions::for_statistics(const ResultsHeader& header) const {
  return select(header, with_usual_frequency_ratios(filter()));
}

void StatisticOptions::declare(const Command& command) {
  command.option("--pooling", pooling_name, "per-record averages each record over the periods first")
      .one_of({name_of(Pooling::pooled), name_of(Pooling::per_record)});
  command.option("--sigmas", sigmas, "Standard deviations added to the mean").placeholder("K");
}

Pooling StatisticOptions::pooling() const {
  return pooling_name == name_of(Pooling::pooled) ? Pooling::pooled : Pooling::per_record;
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

void declare_results_file(const Command& command, std::string& file) {
  command.option("results", file, "A file that 'run' wrote").required().placeholder("FILE.h5");
}

void declare_edge(const Command& command, std::string& name) {
  command.option("--edge", name, "Which edge of the plan")
      .one_of({name_of(Edge::flexible), name_of(Edge::stiff)});
}

Edge edge_named(const std::string& name) {
  return name == name_of(Edge::stiff) ? Edge::stiff : Edge::flexible;
}

void declare_provision_files(const Command& command, std::vector<std::string>& files) {
  command.option("--provisions", files, "Add the provisions in this file of your own")
      .placeholder("FILE.toml");
}

std::vector<Provision> provisions_with(const std::vector<std::string>& files) {
  return read_provisions({files.begin(), files.end()});
}

void CsvDestination::declare(const Command& command) {
  command.option("-o,--output", file, "Write the CSV here, not to standard output").placeholder("FILE.csv");
  command.flag("--force", force, "Replace an existing output file");
}

void CsvDestination::require_free(const std::string& output, const std::vector<std::string>& inputs) const {
  std::error_code ignored;
  if (!std::filesystem::exists(output, ignored)) return;
  for (const std::string& input : inputs)
    if (std::filesystem::equivalent(output, input, ignored))
      throw InputError(output, "is an input of this command; choose another name for the output");
  if (!force) throw InputError(output, "already exists; choose another name, or pass --force to replace it");
}

void CsvDestination::write(const std::function<void(const TextSink&)>& produce) const {
  if (!file) return produce(print);
  const StagingFolder staging(std::filesystem::path(*file).parent_path());
  OutputFile output(staging.path() / "output.csv");
  produce([&](std::string_view text) { output.write(text); });
  output.close();
  staging.publish("output.csv", *file);
}

}  // namespace eccentra::cli
