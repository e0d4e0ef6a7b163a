#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace eccentra::cli {

enum class ExitCode { done = 0, unsafe = 1, bad_input = 2, run_failed = 3 };

/// One option or positional argument, while it is being declared.
class Option {
 public:
  explicit Option(CLI::Option* option) : option_(option) {}

  Option required() const;
  Option one_of(const std::vector<std::string>& choices) const;
  /// For an optional number: an empty word counts as no value, and is not refused.
  Option may_be_empty() const;

 private:
  CLI::Option* option_;
};

/// A command, while it is being declared. It keeps CLI11, which is slow to compile, in one source file.
class Command {
 public:
  Command(CLI::App* app, ExitCode* exit_code) : app_(app), exit_code_(exit_code) {}

  Command subcommand(const std::string& name, const std::string& description) const;

  /// Text printed under the help, such as an example.
  void footer(const std::string& text) const;

  /// `names` is "-o,--output FILE" for an option or "file FILE" for a positional argument; the word after the
  /// space stands for the value in the help. `Value` is std::string, double, int or std::uint64_t; an
  /// optional of one of them; or a vector of strings or doubles, which is given as a list with commas, or
  /// several times.
  template <class Value>
  Option option(const std::string& names, Value& value, const std::string& help) const;

  void flag(const std::string& names, bool& value, const std::string& help) const;

  /// Makes `run` what the command does, and returns the options that it will be given.
  template <class Options>
  Options& runs(ExitCode (*run)(const Options&)) const {
    const auto options = std::make_shared<Options>();
    action([options, run] { return run(*options); });
    return *options;
  }

 private:
  void action(std::function<ExitCode()> act) const;

  CLI::App* app_;
  ExitCode* exit_code_;
};

/// Parses the command line against the commands that `declare` adds, and runs the chosen one.
/// @throws InputError on wrong usage, and whatever the command throws.
ExitCode dispatch(int argc, char** argv, const std::function<void(const Command&)>& declare);

}  // namespace eccentra::cli
