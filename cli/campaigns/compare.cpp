#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.hpp"
#include "engine/results/comparison.hpp"
#include "io/output/printable.hpp"
#include "io/results/results_file.hpp"
#include "support/errors.hpp"
#include "support/readable.hpp"

namespace eccentra::cli {
namespace {

struct CompareArguments {
  std::string first;
  std::string second;
  std::optional<double> within;
};

std::string comparison_text(const Comparison& comparison, const ResultsHeader& header) {
  const std::string count = readable_count(comparison.values);
  if (comparison.variable.empty()) return fmt::format("all {} values are identical\n", count);
  std::string text = fmt::format("{} values differ by {:.1e} on average and {:.1e} at most\n  ({} under {}",
                                 count, comparison.mean, comparison.largest, comparison.variable,
                                 printable_line(header.records[comparison.record].name));
  std::vector<double> point;
  header.grid.point(comparison.system, point);
  for (std::size_t a = 0; a < point.size(); ++a)
    text += fmt::format(", {} {:g}", header.grid.axes[a].quantity.name, point[a]);
  return text + ")\n";
}

ExitCode compare_files(const CompareArguments& arguments) {
  if (arguments.within && !(*arguments.within >= 0))
    throw InputError("--within", "it must be 0 or more, such as 1e-3");
  const auto first = open_results(arguments.first);
  const auto second = open_results(arguments.second);
  const std::string both = arguments.first + " and " + arguments.second;
  Comparison comparison;
  try {
    comparison = compare_results(*first, *second);
  } catch (const InputError& error) {
    throw InputError(both, error.what());
  }
  print(both + ": " + comparison_text(comparison, first->header()));
  std::vector<std::string> alone;
  for (const auto& [one, other] : {std::pair(&first, &second), std::pair(&second, &first)})
    for (const Quantity& variable : (*one)->header().variables)
      if (!has_variable((*other)->header(), variable.name)) alone.push_back(variable.name);
  if (!alone.empty())
    print(printable_line(
              fmt::format("  (left out, since only one file keeps them: {})", fmt::join(alone, ", "))) +
          "\n");
  return arguments.within && comparison.largest > *arguments.within ? ExitCode::unsafe : ExitCode::done;
}

}  // namespace

void add_compare_command(const Command& program) {
  const Command command = program.subcommand("compare", "Say how far two runs of one campaign differ");
  CompareArguments& arguments = command.runs(compare_files);
  command.option("first FILE", arguments.first, "The results that differences are relative to").required();
  command.option("second FILE", arguments.second, "The other results").required();
  command.option("--within X", arguments.within, "Exit with code 1 if a difference is greater than this");
  command.footer("Example: eccentra compare cpu.h5 gpu.h5 --within 1e-3");
}

}  // namespace eccentra::cli
