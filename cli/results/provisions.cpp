#include "cli/commands.hpp"
#include "cli/options/statistics.hpp"
#include "io/provisions/provision_table.hpp"
#include "report/tables/findings_json.hpp"

namespace eccentra::cli {
namespace {

struct ProvisionsOptions {
  std::optional<std::string> name;
  std::vector<std::string> files;
  bool json = false;
};

ExitCode run_provisions(const ProvisionsOptions& options) {
  std::vector<Provision> provisions = read_provisions({options.files.begin(), options.files.end()});
  if (options.name) provisions = {find_provision(provisions, *options.name)};
  if (options.json) {
    print(provisions_json(provisions));
  } else {
    print(plain_text(options.name ? provision_table(provisions.front()) : provision_list(provisions)));
  }
  return ExitCode::done;
}

}  // namespace

void add_provisions_command(const Command& program) {
  const Command command =
      program.subcommand("provisions", "List the design provisions that 'check' knows, or show one");
  ProvisionsOptions& options = command.runs(run_provisions);
  command.option("name NAME", options.name, "The provision to show in full");
  declare_provision_files(command, options.files);
  command.flag("--json", options.json, "Print JSON");
}

}  // namespace eccentra::cli
