#include "cli/commands.hpp"
#include "report/findings/model_findings.hpp"

namespace eccentra::cli {
namespace {

struct ModelsOptions {
  std::optional<std::string> kind;
  bool json = false;
};

ExitCode run_models(const ModelsOptions& options) {
  const Findings found = model_findings(options.kind);
  print(options.json ? found.json : found.text);
  return ExitCode::done;
}

}  // namespace

void add_models_command(const Command& program) {
  const Command command = program.subcommand("models", "List the kinds of model, or the keys that one takes");
  ModelsOptions& options = command.runs(run_models);
  command.option("kind KIND", options.kind, "The kind whose options and axes to show");
  command.flag("--json", options.json, "Print JSON");
}

}  // namespace eccentra::cli
