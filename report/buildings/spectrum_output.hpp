#pragma once

#include <string>
#include <vector>

#include "engine/buildings/spectrum_analysis.hpp"
#include "engine/buildings/static_torques.hpp"

namespace eccentra {

/// What `building spectrum` found.
struct SpectrumFindings {
  const Building& building;
  const std::vector<NaturalMode>& modes;
  const SpectrumAnalysis& analysis;
  const StaticTorques& torques;
  ModalRule rule;      ///< The one whose base shear the static loads have.
  std::string source;  ///< Of the spectrum.
};

/// @param by_storey  Whether each provision gets a column of storey torques, besides its row in the summary.
std::string building_spectrum_text(const std::string& name, const SpectrumFindings& findings, bool by_storey);

std::string building_spectrum_json(const SpectrumFindings& findings);

}  // namespace eccentra
