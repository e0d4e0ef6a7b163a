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
  const auto shell = std::make_shared<std::string>();
  const Command command =
      program.subcommand("completion", "Print the script that makes Tab complete commands");
  command.option("shell", *shell, "The shell that is to read it").required().one_of({"bash", "zsh"});
  command.footer("Example, for ~/.bashrc: source <(eccentra completion bash)");
  command.action([shell] {
    print(*shell == "bash" ? bash_completion : zsh_completion);
    return ExitCode::done;
  });
}

}  // namespace eccentra::cli
