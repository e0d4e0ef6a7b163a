#include "cli/command.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cctype>
#include <span>
#include <type_traits>
#include <utility>

#include "cli/console.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/suggest.hpp"
#include "support/version.hpp"

namespace eccentra::cli {
namespace {

constexpr std::size_t help_text_width = 70;

/// The values that one_of() allows. CLI11 keeps them only in the option's description, as "TEXT:{a,b}".
std::vector<std::string> choices_of(const CLI::Option& option) {
  const std::string type = option.get_type_name();
  const std::size_t open = type.find(":{");
  if (open == std::string::npos) return {};
  return CLI::detail::split(type.substr(open + 2, type.rfind('}') - open - 2), ',');
}

/// Breaks text into lines at its spaces.
std::string wrapped(std::string text) {
  for (std::size_t start = 0; text.size() - start > help_text_width;) {
    const std::size_t space = text.rfind(' ', start + help_text_width);
    if (space == std::string::npos || space < start) break;
    text[space] = '\n';
    start = space + 1;
  }
  return text;
}

/// Shows an option as it is typed, and says in words whether it is required or has a default.
class HelpFormatter final : public CLI::Formatter {
 public:
  std::string make_option_opts(const CLI::Option* option) const override {
    if (option->get_type_size() == 0) return "";
    const std::vector<std::string> choices = choices_of(*option);
    return " " + (choices.empty() ? option->get_type_name() : CLI::detail::join(choices, "|"));
  }

  std::string make_option_desc(const CLI::Option* option) const override {
    const std::string fallback = option->get_type_size() == 0 ? "" : option->get_default_str();
    return wrapped(option->get_description() + (option->get_required() ? " (required)"
                                                : fallback.empty()     ? ""
                                                                       : " (default: " + fallback + ")"));
  }
};

/// Checks the spelling of a number. On its own, CLI11 takes an empty word, as from a shell variable that is
/// not set, for 0 or for no value.
template <class Number>
std::string number_fault(std::string& word) {
  if constexpr (std::is_same_v<Number, int>)  // a leading zero would mean octal
    while (word.size() > 1 && word[0] == '0' && std::isdigit(static_cast<unsigned char>(word[1])) != 0)
      word.erase(0, 1);
  Number value{};
  const bool has_comma = word.find(',') != std::string::npos;  // newer versions of CLI11 read 1,5 as 15
  if (!word.empty() && !has_comma && CLI::detail::lexical_cast(word, value)) return "";
  if (std::is_integral_v<Number>)
    return excerpt(word) + " is not a whole number; write digits only, as in 100";
  return excerpt(word) + " is not a number; write one with a decimal point and no unit, as in 0.5";
}

template <class Value>
struct ItemOf {
  using Type = Value;
};
template <class Item>
struct ItemOf<std::optional<Item>> : ItemOf<Item> {};
template <class Item>
struct ItemOf<std::vector<Item>> : ItemOf<Item> {};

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

/// What is wrong with the first word that a command could not place; empty if it placed them all.
std::string stray_word_fault(const CLI::App& app) {
  const std::vector<std::string> unknown = app.remaining();
  if (unknown.empty()) return "";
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

/// CLI11's complaint, unless there is a plainer one, or the real fault is a misspelt command or option.
std::string usage_fault(const CLI::App& app, const CLI::ParseError& error) {
  for (const CLI::App* command = &app; command != nullptr; command = command->get_parent())
    if (std::string fault = stray_word_fault(*command); !fault.empty()) return fault;
  if (dynamic_cast<const CLI::RequiredError*>(&error) != nullptr)
    for (const CLI::Option* option : app.get_options())
      if (option->get_required() && option->count() == 0)
        return fmt::format("{} is missing\n  {} {}: {}", option->get_name(), option->get_name(),
                           option->get_type_name(), option->get_description());
  return error.what();
}

/// The arguments, last first as CLI11 takes them, with "help" and "version" read as the options of those
/// names.
std::vector<std::string> words_to_parse(int argc, char** argv) {
  std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  if (!words.empty() && (words.front() == "help" || words.front() == "version")) {
    words.push_back("--" + words.front());
    words.erase(words.begin());
  }
  return {words.rbegin(), words.rend()};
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
  const auto fault = [choices](const std::string& word) {
    const bool known = std::ranges::find(choices, word) != choices.end();
    return known ? "" : "it cannot be " + excerpt(word) + "; " + suggest(word, choices);
  };
  return Option(option_->check(fault, "{" + CLI::detail::join(choices, ",") + "}"));
}
Option Option::may_be_empty() const {
  CLI::Validator& spelling = *option_->get_validator(0);
  spelling.operation([strict = spelling](std::string& word) { return word.empty() ? "" : strict(word); });
  return *this;
}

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
  using Item = typename ItemOf<Value>::Type;
  const std::size_t space = names.find(' ');
  CLI::Option* added = app_->add_option(names.substr(0, space), value, help);
  if (space != std::string::npos) added->type_name(names.substr(space + 1));
  if constexpr (std::is_arithmetic_v<Item>) added->transform(CLI::Validator(number_fault<Item>, ""));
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
  program.formatter(std::make_shared<HelpFormatter>());
  program.set_version_flag("--version", "eccentra " + version());
  ExitCode exit_code = ExitCode::done;
  declare(Command(&program, &exit_code));
  if (argc > 2 && std::string_view(argv[1]) == "--complete") {
    print_completions(program, {argv + 2, argv + argc});
    return exit_code;
  }
  try {
    program.parse(words_to_parse(argc, argv));
  } catch (const CLI::Success& request) {  // --help or --version
    program.exit(request);
  } catch (const CLI::ParseError& error) {
    const auto [app, words] = chosen_command(program);
    if (app->get_require_subcommand_min() > 0 && program.remaining(true).empty())
      throw InputError("a command is missing\n\n" + std::string(trimmed(program.help())));
    throw InputError(usage_fault(*app, error) + "\nSee '" + words + " --help'.");
  }
  return exit_code;
}

}  // namespace eccentra::cli
