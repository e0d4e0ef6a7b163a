#include "cli/command.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <span>
#include <type_traits>
#include <utility>

#include "cli/console.hpp"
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

/// The values that one_of() allows. CLI11 keeps them only in the option's description, as "TEXT:{a,b}".
std::vector<std::string> choices_of(const CLI::Option& option) {
  const std::string type = option.get_type_name();
  const std::size_t open = type.find(":{");
  if (open == std::string::npos) return {};
  return CLI::detail::split(type.substr(open + 2, type.rfind('}') - open - 2), ',');
}

/// The words that may follow `typed`, where `begun` starts the next one. None if that is a file or free text.
std::vector<std::string> next_words(const CLI::App& program, std::span<char*> typed,
                                    const std::string& begun) {
  const CLI::App* app = &program;
  const CLI::Option* awaiting = nullptr;
  for (const std::string word : typed) {
    if (word == "=") continue;  // bash splits --edge=stiff in three
    if (std::exchange(awaiting, nullptr) != nullptr) continue;
    for (const CLI::App* command : app->get_subcommands({}))
      if (command->get_name() == word) app = command;
    const CLI::Option* option = word.starts_with('-') ? app->get_option_no_throw(word) : nullptr;
    if (option != nullptr && option->get_expected_max() > 0) awaiting = option;
  }
  if (awaiting != nullptr) return choices_of(*awaiting);
  std::vector<std::string> words;
  for (const CLI::App* command : app->get_subcommands({})) words.push_back(command->get_name());
  for (const CLI::Option* option : app->get_options()) {
    if (begun.starts_with('-')) {
      for (const std::string& name : option->get_lnames()) words.push_back("--" + name);
    } else if (option->get_positional()) {
      for (const std::string& choice : choices_of(*option)) words.push_back(choice);
    }
  }
  return words;
}

/// Answers the scripts in completion/, which pass the words up to the cursor.
void print_completions(const CLI::App& program, std::span<char*> words) {
  const std::string begun = words.back();
  for (const std::string& word : next_words(program, words.first(words.size() - 1), begun))
    if (word.starts_with(begun)) print(word + "\n");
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
  if (argc > 2 && std::string_view(argv[1]) == "--complete") {
    print_completions(program, {argv + 2, argv + argc});
    return exit_code;
  }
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
