#include "cli/command.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <type_traits>
#include <utility>

#include "support/errors.hpp"
#include "support/suggest.hpp"
#include "support/version.hpp"

namespace eccentra::cli {
namespace {

/// The innermost command that the command line named, and the words that name it.
std::pair<const CLI::App*, std::string> chosen_command(const CLI::App& program) {
  const CLI::App* app = &program;
  std::string words = program.get_name();
  while (!app->get_subcommands().empty()) {
    app = app->get_subcommands().front();
    words += " " + app->get_name();
  }
  return {app, words};
}

/// CLI11's complaint, or a suggestion if the real fault is a misspelt command or option.
std::string usage_fault(const CLI::App& app, const CLI::ParseError& error) {
  const std::vector<std::string> unknown = app.remaining();
  if (unknown.empty()) return error.what();
  const std::string& word = unknown.front();
  std::vector<std::string> choices;
  if (word.starts_with('-')) {
    for (const CLI::Option* option : app.get_options())
      for (const std::string& name : option->get_lnames()) choices.push_back("--" + name);
    return "unknown option '" + word + "'; " + suggest(word, choices);
  }
  for (const CLI::App* command : app.get_subcommands({})) choices.push_back(command->get_name());
  if (choices.empty()) return "unexpected argument '" + word + "'";
  return "unknown command '" + word + "'; " + suggest(word, choices);
}

}  // namespace

Option Option::required() const { return Option(option_->required()); }
Option Option::one_of(const std::vector<std::string>& choices) const {
  return Option(option_->check(CLI::IsMember(choices)));
}
Option Option::placeholder(const std::string& word) const { return Option(option_->type_name(word)); }

Command Command::subcommand(const std::string& name, const std::string& description) const {
  app_->require_subcommand(1);
  CLI::App* command = app_->add_subcommand(name, description);
  command->require_subcommand(0, 1);
  command->footer("");
  return {command, exit_code_};
}

void Command::footer(const std::string& text) const { app_->footer(text); }

template <class Value>
Option Command::option(const std::string& names, Value& value, const std::string& help) const {
  CLI::Option* added = app_->add_option(names, value, help);
  if constexpr (std::is_same_v<Value, std::vector<double>> ||
                std::is_same_v<Value, std::vector<std::string>>) {
    if (added->nonpositional()) added->delimiter(',')->allow_extra_args(false);
  } else if constexpr (std::is_arithmetic_v<Value> || std::is_same_v<Value, std::string>) {
    added->capture_default_str();
  }
  return Option(added);
}

using Text = const std::string&;
template Option Command::option(Text, std::string&, Text) const;
template Option Command::option(Text, double&, Text) const;
template Option Command::option(Text, int&, Text) const;
template Option Command::option(Text, std::uint64_t&, Text) const;
template Option Command::option(Text, std::optional<std::string>&, Text) const;
template Option Command::option(Text, std::optional<double>&, Text) const;
template Option Command::option(Text, std::optional<int>&, Text) const;
template Option Command::option(Text, std::optional<std::uint64_t>&, Text) const;
template Option Command::option(Text, std::vector<std::string>&, Text) const;
template Option Command::option(Text, std::vector<double>&, Text) const;

void Command::flag(const std::string& names, bool& value, const std::string& help) const {
  app_->add_flag(names, value, help);
}

void Command::action(std::function<ExitCode()> act) const {
  app_->callback([exit_code = exit_code_, run = std::move(act)] { *exit_code = run(); });
}

ExitCode dispatch(int argc, char** argv, const std::function<void(const Command&)>& declare) {
  CLI::App program("Earthquake time-history campaigns on torsionally coupled buildings.", "eccentra");
  program.set_version_flag("--version", "eccentra " + version());
  ExitCode exit_code = ExitCode::done;
  declare(Command(&program, &exit_code));
  try {
    program.parse(argc, argv);
  } catch (const CLI::Success& request) {  // --help or --version
    program.exit(request);
  } catch (const CLI::ParseError& error) {
    const auto [app, words] = chosen_command(program);
    throw InputError(usage_fault(*app, error) + "\nSee '" + words + " --help'.");
  }
  return exit_code;
}

}  // namespace eccentra::cli
