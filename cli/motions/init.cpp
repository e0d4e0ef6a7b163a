#include <filesystem>

#include "cli/commands.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/campaign/examples.hpp"
#include "io/output/staging.hpp"
#include "records/text/strings.hpp"
#include "report/tables/table.hpp"

namespace eccentra::cli {
namespace {

struct InitOptions {
  std::optional<std::string> file;
  std::optional<std::string> example;
  bool list = false;
};

ExitCode run_init(const InitOptions& options) {
  if (options.list) {
    Table table;
    for (const Example& example : all_examples())
      table.rows.push_back(
          {std::string(example.name), example.is_building() ? "building" : "campaign", example.summary()});
    print(plain_text(table));
    return ExitCode::done;
  }
  const std::string blank = example_campaign(true);
  const Example example = options.example ? find_example(*options.example) : Example{"", blank};
  const std::filesystem::path file =
      options.file.value_or(example.is_building() ? "building.toml" : "campaign.toml");
  const std::string name = printable(file.string());
  std::error_code ignored;
  if (file != "-" && exists(std::filesystem::symlink_status(file, ignored)))
    throw InputError(name, "it already exists, and init never overwrites; choose another name");
  const std::string text = runnable_text(example.text, warn);
  if (file == "-") {
    print(text);
    return ExitCode::done;
  }
  write_in_pieces(file, [&](const auto& sink) { sink(text); });
  note("Wrote " + name +
       (example.is_building() ? ". Try: eccentra building modes " + name
                              : ". Run it with: eccentra run " + name + " -o results.h5"));
  return ExitCode::done;
}

}  // namespace

void add_init_command(const Command& program) {
  const Command command =
      program.subcommand("init", "Write a commented campaign file, or an example, to start from");
  InitOptions& options = command.runs(run_init);
  command.option("file,-o,--output FILE", options.file,
                 "The file to write, or - for standard output (default: campaign.toml, or building.toml)");
  std::vector<std::string> names;
  for (const Example& example : all_examples()) names.emplace_back(example.name);
  command.option("--example NAME", options.example, "Start from this example").one_of(names);
  command.flag("--list", options.list, "Say what each example is");
}

}  // namespace eccentra::cli
