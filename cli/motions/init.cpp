#include <filesystem>
#include <memory>

#include "cli/commands.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/output/staging.hpp"
#include "records/files/selection.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

bool starter_suite_is_installed() {
  try {
    RecordSelection selection;
    select_suite(selection, "starter", {});
    return true;
  } catch (const InputError&) {
    return false;
  }
}

void write_example(const std::filesystem::path& file) {
  const bool starter = starter_suite_is_installed();
  if (file == "-") return print(example_campaign(starter));
  const std::string name = printable(file.string());
  std::error_code ignored;
  if (exists(std::filesystem::symlink_status(file, ignored)))
    throw InputError(name, "it already exists, and init never overwrites; choose another name");
  const StagingFolder staging(file.parent_path());
  write_whole_file(staging.path() / "campaign", example_campaign(starter));
  staging.publish("campaign", file);
  if (!starter)
    warn(
        "the starter suite is not installed ('eccentra records fetch'), so the campaign uses synthetic "
        "motions");
  note("Wrote " + name + ". Run it with: eccentra run " + name + " -o results.h5");
}

}  // namespace

void add_init_command(const Command& program) {
  const auto file = std::make_shared<std::string>("campaign.toml");
  const Command command = program.subcommand("init", "Write a commented campaign file to start from");
  command.option("file,-o,--output FILE", *file, "The file to write, or - for standard output");
  command.action([file] {
    write_example(*file);
    return ExitCode::done;
  });
}

}  // namespace eccentra::cli
