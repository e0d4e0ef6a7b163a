#include "cli/commands.hpp"

#include <memory>

namespace eccentra::cli {
namespace {

constexpr const char* bash_completion =
#include "eccentra.bash.inc"
    ;
constexpr const char* zsh_completion =
#include "eccentra.zsh.inc"
    ;

}  // namespace

void add_completion_command(const Command& program) {
  const Command command =
      program.subcommand("completion", "Print the script that makes Tab complete commands");
  std::string& shell = command.runs(+[](const std::string& chosen) {
    print(chosen == "bash" ? bash_completion : zsh_completion);
    return ExitCode::done;
  });
  command.option("shell", shell, "The shell that is to read it").required().one_of({"bash", "zsh"});
  command.footer("Example, for ~/.bashrc: source <(eccentra completion bash)");
}

}  // namespace eccentra::cli
