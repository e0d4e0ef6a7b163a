#include "cli/options/selection.hpp"

#include "cli/options/values.hpp"
#include "engine/statistics/samples.hpp"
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

void declare_results_file(const Command& command, std::string& file) {
  command.option("results", file, "A file that 'run' wrote").required().placeholder("FILE.h5");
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

}  // namespace eccentra::cli
