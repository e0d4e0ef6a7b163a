#include <filesystem>

#include "cli/commands.hpp"
#include "cli/motions/record_arguments.hpp"
#include "cli/options/destination.hpp"
#include "cli/options/selection.hpp"
#include "io/motions/suite_options.hpp"
#include "io/output/staging.hpp"
#include "report/figures/draw.hpp"
#include "report/motions/suite_output.hpp"
#include "support/inputs.hpp"

namespace eccentra::cli {
namespace {

struct SelectArguments {
  RecordArguments records;
  SuiteOptions suite;
  std::optional<std::string> periods;
  std::vector<std::string> conditions;
  CsvDestination list;
  std::optional<std::string> plot;
  bool json = false;
};

SuiteRequest request_in(const SelectArguments& given) {
  SuiteOptions options = given.suite;
  if (given.periods) options.periods = parse_interval("--periods", *given.periods);
  const Filter filter = SelectionOptions{.others = given.conditions}.filter();
  for (const AxisFilter& other : filter.axes)
    options.filters.push_back({other.axis});  // to be refused by name
  options.filters.insert(options.filters.end(), filter.metadata.begin(), filter.metadata.end());
  return suite_request(options, warn);
}

ExitCode run_select(const SelectArguments& given) {
  const SuiteRequest request = request_in(given);
  const std::filesystem::path list = given.list.file.value_or("");
  const std::string plot = given.plot.value_or(std::filesystem::path(list).replace_extension(".svg"));
  const bool drawn = given.list.file || given.plot;
  if (drawn) validate_image_name(plot);
  if (given.list.file) {
    given.list.require_free(given.list.file);
    if (!given.plot) given.list.require_free(plot);
    const StagingFolder trial(list.parent_path());
  }
  const auto records = given.records.open({});
  if (given.list.file) InputGuard::check(list);
  const ScaledSuite suite = choose_suite(*records, request, warn);
  if (given.list.file) {
    const std::string text = scaled_suite_list(suite, *records, list.parent_path());
    given.list.write([&](const TextSink& sink) { sink(text); });
  }
  print(given.json ? scaled_suite_json(suite) : scaled_suite_text(suite));
  try {
    if (drawn) draw_figure(scaled_suite_figure(suite), plot);
    if (given.list.file) note("The list is in " + list.string() + ", and its plot in " + plot + ".");
  } catch (const NothingToDrawWith& error) {
    if (given.plot) throw;
    warn(std::string("the list is written, but not its plot: ") + error.what());
  }
  return suite.met() ? ExitCode::done : ExitCode::unsafe;
}

void declare_target(const Command& command, SuiteOptions& suite) {
  command
      .option("--target NAME", suite.target, "asce7, ec8, ec8-2024, or a file of periods and accelerations")
      .required();
  command.option("--sds G", suite.sds, "asce7: S_DS");
  command.option("--sd1 G", suite.sd1, "asce7: S_D1");
  command.option("--tl S", suite.tl, "asce7: T_L (default 8)");
  command.option("--level NAME", suite.level, "asce7: mce, which is 1.5 times design (default), or design");
  command.option("--ag G", suite.ag, "ec8: a_g, with the importance factor in it");
  command.option("--type N", suite.type, "ec8: the spectrum's type, 1 (default) or 2");
  command.option("--ground LETTER", suite.ground, "ec8 and ec8-2024: the ground type");
  command.option("--s-alpha G", suite.s_alpha, "ec8-2024: S_alpha,RP");
  command.option("--s-beta G", suite.s_beta, "ec8-2024: S_beta,RP");
  command.option("--rule NAME", suite.rule, "For a file: the code whose rule applies");
  command.option("--target-units UNIT", suite.target_units, "For a file whose titles state none");
  command.option("--target-column NAME", suite.target_column,
                 "For a file of several spectra: a title, or a number from 1");
}

}  // namespace

void add_records_select_command(const Command& records) {
  const Command command = records.subcommand(
      "select", "Choose records and scale them to a spectrum; exit code 1 if a rule is not met");
  SelectArguments& given = command.runs(run_select);
  SuiteOptions& suite = given.suite;
  command.option("-o,--output LIST.csv", given.list.file, "Write the suite here, as a list of records");
  command.option("--plot FILE", given.plot, "Draw it into this .svg, .pdf or .png (default: LIST.svg)");
  command.flag("--force", given.list.force, "Replace an existing list and its plot");
  command.flag("--json", given.json, "Print JSON, in SI units");
  declare_target(command, suite);
  command.option("--period S", suite.first_periods,
                 "The building's first period, or those of its directions; the code gives the range");
  command.option("--periods FROM:TO", given.periods, "Or the range of periods itself [s]");
  command.option("-n,--count N", suite.count, "How many to choose (default: 11 for asce7, else 7)");
  command.flag("--pairs", suite.pairs, "Choose pairs, each with one factor; asce7 always does");
  command.option("--measure NAME", suite.measure,
                 "A pair's spectrum, if not the code's: rotd100, mean or geomean");
  command.option("--max-scale FACTOR", suite.max_scale, "The largest factor (default 4; 2 for ec8-2024)");
  command.option("--min-scale FACTOR", suite.min_scale, "The smallest (default 0.25; 0.5 for ec8-2024)");
  command.option("--max-per-event N", suite.max_per_event, "The most to take from one earthquake");
  command.option("--where FIELD=VALUE", given.conditions,
                 "Only such records, as magnitude=6.5:7.5 or vs30=360:");
  given.records.declare(command);
  command.footer(
      "Example: eccentra records select downloads/ --target ec8 --ag 0.25 --ground C --period 0.8 -o "
      "suite.csv");
}

}  // namespace eccentra::cli
