#include "report/motions/motion_output.hpp"

#include <fmt/format.h>

#include "io/text/json.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra {

std::string spectra_csv(const std::vector<ResponseSpectrum>& spectra) {
  std::string text =
      "record,component,damping,period_s,sd_m,pseudo_velocity_m_s,pseudo_acceleration_m_s2,"
      "absolute_acceleration_m_s2\n";
  for (const ResponseSpectrum& spectrum : spectra)
    for (std::size_t p = 0; p < spectrum.sd.size(); ++p)
      text += fmt::format("{},{},{},{},{:.7g},{:.7g},{:.7g},{}\n", csv_cell(spectrum.record),
                          csv_cell(spectrum.component), spectrum.oscillators.damping,
                          spectrum.oscillators.periods[p], spectrum.sd[p], spectrum.psv[p], spectrum.psa[p],
                          spectrum.sa.empty() ? "" : fmt::format("{:.7g}", spectrum.sa[p]));
  return text;
}

std::string spectra_json(const std::vector<ResponseSpectrum>& spectra) {
  Json all = Json::array();
  for (const ResponseSpectrum& spectrum : spectra) {
    all.push_back({{"record", spectrum.record},
                   {"component", spectrum.component},
                   {"processing", spectrum.processing},
                   {"peaks", spectrum.oscillators.rule == PeakRule::agency ? "agency" : "continuous"},
                   {"damping", spectrum.oscillators.damping},
                   {"period", spectrum.oscillators.periods},
                   {"sd", spectrum.sd},
                   {"psv", spectrum.psv},
                   {"psa", spectrum.psa}});
    if (!spectrum.sa.empty()) all.back()["sa"] = spectrum.sa;
  }
  return json_text(all);
}

}  // namespace eccentra
