#include "engine/campaign/campaign.hpp"

#include <filesystem>

#include "support/version.hpp"

namespace eccentra {

ResultsHeader results_header(const Campaign& campaign, const std::string& backend) {
  return {.model = campaign.model->kind(),
          .grid = campaign.grid,
          .variables = campaign.variables,
          .records = campaign.records->index(),
          .solver = campaign.solver,
          .campaign_text = campaign.text,
          .campaign_path = campaign.path.empty()
                               ? ""
                               : std::filesystem::absolute(campaign.path).lexically_normal().string(),
          .backend = backend,
          .program_version = version(),
          .model_options = campaign.model->options()};
}

double analysis_count(const ResultsHeader& header) {
  auto count = static_cast<double>(header.records.size());
  for (const Axis& axis : header.grid.axes) count *= static_cast<double>(axis.values.size());
  return count / static_cast<double>(header.grid.storeys());
}

double payload_bytes(const ResultsHeader& header) {
  const double spectra = static_cast<double>(header.records.size()) *
                         static_cast<double>(header.grid.dampings().size() * header.grid.periods().size());
  const auto values = static_cast<double>(header.variables.size() * header.grid.storeys());
  return sizeof(double) * (analysis_count(header) * values + spectra);
}

}  // namespace eccentra
