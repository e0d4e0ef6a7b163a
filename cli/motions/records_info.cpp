#include "cli/commands.hpp"
#include "cli/motions/record_arguments.hpp"
#include "report/figures/draw.hpp"
#include "report/motions/motion_output.hpp"

namespace eccentra::cli {

void add_records_info_command(const Command& records) {
  struct Arguments {
    RecordArguments records;
    std::optional<std::string> plot;
    bool json = false;
  };
  const Command command = records.subcommand("info", "Say what was read, a line a channel");
  Arguments& given = command.runs(+[](const Arguments& chosen) {
    if (chosen.plot) validate_image_name(*chosen.plot);
    const auto set = chosen.records.open();
    if (chosen.plot) draw_figure(accelerogram_figure(*set), *chosen.plot);
    print(chosen.json ? summary_json(*set) : summary_table(*set));
    return ExitCode::done;
  });
  command.flag("--json", given.json, "Print JSON, in SI units");
  command.option("--plot FILE", given.plot, "Draw the records into this .svg, .pdf or .png");
  given.records.declare(command);
  command.footer("Example: eccentra records info downloads/ --plot records.png");
}

}  // namespace eccentra::cli
