#pragma once

#include <string>
#include <vector>

#include "engine/buildings/eccentricity.hpp"
#include "engine/buildings/floor_spectra.hpp"
#include "engine/buildings/record_analysis.hpp"
#include "engine/buildings/response.hpp"
#include "engine/buildings/spectrum_analysis.hpp"
#include "engine/buildings/static_torques.hpp"
#include "engine/buildings/suite_envelope.hpp"
#include "engine/mechanics/structure.hpp"
#include "report/buildings/columns.hpp"
#include "report/figures/figure.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra {

/// The periods and effective masses of the first `count` modes, and the shapes of the first three.
std::string modes_text(const std::string& name, const Structure& structure,
                       const std::vector<NaturalMode>& modes, std::size_t count);

/// Every mode.
/// @param damped  Those with its equipment, if it has any.
std::string modes_json(const Structure& structure, const std::vector<NaturalMode>& modes,
                       const std::vector<ComplexMode>& damped);

/// The plan, and the shapes of the first `count` modes.
Figure modes_figure(const Structure& structure, const std::vector<NaturalMode>& modes, std::size_t count);

/// Every storey's outline, elements and centres, seen from above. It is meant for a square panel.
Panel plan_panel(const Structure& structure);

// What `building static` and `building eccentricity` print.

std::string static_text(const std::string& name, const Building& building,
                        const std::vector<StoreyResponse>& storeys, const BuildingForces& members);
std::string static_json(const ResponseGauge& gauge, const std::vector<StoreyResponse>& storeys,
                        const BuildingForces& members);

/// @param directions  One for each axis that has loads.
std::string eccentricity_text(const std::string& name, const Building& building,
                              const std::vector<Eccentricities>& directions);
std::string eccentricity_json(const Building& building, const std::vector<Eccentricities>& directions);

/// What `building spectrum` found.
struct SpectrumFindings {
  const Building& building;
  const std::vector<NaturalMode>& modes;
  const SpectrumAnalysis& analysis;  ///< Of the unmoved masses, shaken along one axis.
  const StaticTorques& torques;
  ModalRule rule;      ///< The one whose base shear the static loads have.
  std::string source;  ///< Of the spectrum.
  const Framework& framework;
  Shaking shaking;
  std::vector<SuiteEnvelope> envelopes;  ///< By each rule.
  DriftLimit limit;

  const SuiteEnvelope& by(ModalRule which) const { return envelopes[static_cast<std::size_t>(which)]; }
};

/// @param by_storey  Whether each provision gets a column of storey torques, besides its row in the summary.
std::string building_spectrum_text(const std::string& name, const SpectrumFindings& findings, bool by_storey);
/// What follows that text, if the members' forces were asked for.
std::string spectrum_members_text(const SpectrumFindings& findings);

std::string building_spectrum_json(const SpectrumFindings& findings);

// What `building history` prints.

std::string suite_text(const std::string& name, const Building& building, const RecordSet& records,
                       const Shaking& shaking, const SuitePeaks& peaks);
/// As CSV. A pseudo-acceleration that is not known is left empty.
void export_floor_spectra(const RecordSet& records, const std::vector<double>& periods,
                          const std::vector<FloorSpectra>& spectra, const TextSink& sink);

Json suite_json(const Building& building, const RecordSet& records, const Shaking& shaking,
                const SuitePeaks& peaks);

}  // namespace eccentra
