#pragma once

#include <string>
#include <vector>

#include "engine/design/ductility.hpp"
#include "engine/design/side_by_side.hpp"
#include "engine/design/study.hpp"
#include "engine/statistics/yielding_comparison.hpp"
#include "report/figures/figure.hpp"
#include "report/tables/fit_tables.hpp"

namespace eccentra {

/// A figure of the report, with its words.
struct Exhibit {
  std::string name;  ///< Of its files.
  std::string title;
  std::string caption;
  Figure figure;
};

/// The envelope beside eq 20 and the fitted curves.
Exhibit envelope_exhibit(const Study& study);

/// One damping ratio's envelope, as a curve of the figure below.
Series damping_envelope(const Study& study, int style);

/// The envelopes of several damping ratios beside eq 20.
Exhibit dampings_exhibit(std::vector<Series> envelopes, double sigmas);

/// The envelope of each group of records, with its interval.
Exhibit groups_exhibit(const std::vector<GroupFit>& groups);

/// Chandler and Hutchinson's Figs 3 to 9, from this study's data.
std::vector<Exhibit> paper_exhibits(const Study& study);

/// The envelope of each structure and of each storey, for a study of several cases.
std::vector<Exhibit> case_exhibits(const Study& study);

/// The stiff edge, period bands, the map of e_e and the spectra.
std::vector<Exhibit> further_exhibits(const Study& study);

/// Where each provision is unsafe on one edge.
struct ProvisionPanels {
  Exhibit exhibit;
  std::vector<std::size_t> panel_of;  ///< For each provision, counting from 1. Equal maps share a panel.
};

ProvisionPanels provision_panels(const std::vector<JudgedProvision>& provisions, Edge edge);

/// The envelope at each strength reduction beside the elastic one, with a panel for each edge.
Exhibit yielding_exhibit(const std::vector<YieldingComparison>& edges, double sigmas);

/// Each edge's ductility over that of the symmetric building, and the total strength if it was designed.
Exhibit ductility_exhibit(const DuctilityVerdict& verdict);

/// The accidental eccentricity that covers each cause, against the frequency ratio.
Exhibit accidental_exhibit(const AccidentalFit& fit);

/// Each design's strength against what it buys.
Exhibit designs_exhibit(const DesignComparison& comparison);

/// The worst of those ratios in each storey, for results that have several.
Exhibit storey_ductility_exhibit(const DuctilityVerdict& verdict);

}  // namespace eccentra
