#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/released/families.hpp"
#include "engine/results/results.hpp"
#include "kernels/settings.hpp"
#include "records/record_set.hpp"

namespace eccentra {

/// Every system of a grid under every record of a set.
struct Campaign {
  std::string path;  ///< The campaign file as the user named it; empty if there is none.
  std::string text;  ///< That file's content, in UTF-8.
  std::shared_ptr<const Model> model;
  Grid grid;
  std::shared_ptr<const RecordSet> records;
  SolverSettings solver;
  std::vector<Quantity> variables;  ///< The model's outputs that are kept, in the model's order.
  bool stored_in_single = false;    ///< They are rounded to single precision as they are stored.
};

inline std::shared_ptr<const Family> family_of(const Campaign& campaign) {
  return as_family(campaign.model, campaign.grid);
}

/// What the results of a campaign will say of themselves.
ResultsHeader results_header(const Campaign& campaign, const std::string& backend);

/// The same with the size of its blocks, for a campaign that has passed preflight().
ResultsHeader run_header(const Campaign& campaign, const std::string& backend);

/// The number of time-history analyses. It is a double so that an absurd count can still be reported.
double analysis_count(const ResultsHeader& header);

/// The size of the stored values, in bytes.
double payload_bytes(const ResultsHeader& header);

}  // namespace eccentra
