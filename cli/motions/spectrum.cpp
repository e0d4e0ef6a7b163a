#include "engine/motions/spectrum.hpp"

#include "cli/commands.hpp"
#include "cli/motions/record_arguments.hpp"
#include "cli/options/selection.hpp"
#include "report/figures/draw.hpp"
#include "report/motions/motion_output.hpp"

namespace eccentra::cli {
namespace {

struct SpectrumArguments {
  RecordArguments records;
  std::vector<std::string> periods;
  std::vector<double> dampings;
  std::string peaks = "continuous";
  std::optional<std::string> plot;
  bool rotd = false;
  bool json = false;
};

std::vector<ResponseSpectrum> spectra_asked_for(const SpectrumArguments& given) {
  const std::vector<double> periods =
      given.periods.empty() ? usual_periods() : listed_values("--periods", given.periods);
  std::vector<Oscillators> families;
  for (const double damping : given.dampings.empty() ? std::vector{0.05} : given.dampings) {
    families.push_back({periods, damping, given.peaks == "agency" ? PeakRule::agency : PeakRule::continuous});
    validate(families.back());
  }
  return response_spectra(*given.records.open(), families, given.rotd, warn);
}

}  // namespace

void add_spectrum_command(const Command& program) {
  const Command command = program.subcommand("spectrum", "Response spectra: Sd, PSv, PSa and absolute Sa");
  SpectrumArguments& given = command.runs(+[](const SpectrumArguments& chosen) {
    if (chosen.plot) validate_image_name(*chosen.plot);
    const std::vector<ResponseSpectrum> spectra = spectra_asked_for(chosen);
    if (chosen.plot) draw_figure(spectrum_figure(spectra), *chosen.plot);
    print(chosen.json ? spectra_json(spectra) : spectra_csv(spectra));
    return ExitCode::done;
  });
  command.option("--periods LIST", given.periods,
                 "In seconds, as 0.1,0.5 or 0.1:2:0.1 (default: 100 from 0.01 to 10)");
  command.option("--damping LIST", given.dampings, "Fractions of critical, with commas (default 0.05)");
  command.option("--peaks", given.peaks, "The true peaks, or those read at steps of T/10 as agencies do")
      .one_of({"continuous", "agency"});
  command.flag("--rotd", given.rotd, "Add RotD50 and RotD100 of each pair of horizontals");
  command.flag("--json", given.json, "Print JSON, not CSV");
  command.option("--plot FILE", given.plot, "Draw the spectra into this .svg, .pdf or .png");
  given.records.declare(command);
  command.footer("Example: eccentra spectrum --suite starter --periods 0.1:2:0.1 --damping 0.02,0.05");
}

}  // namespace eccentra::cli
