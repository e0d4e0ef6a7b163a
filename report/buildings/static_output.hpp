#pragma once

// What `building static` and `building eccentricity` print.

#include <string>
#include <vector>

#include "engine/buildings/eccentricity.hpp"
#include "engine/buildings/response.hpp"

namespace eccentra {

std::string static_text(const std::string& name, const Building& building,
                        const std::vector<StoreyResponse>& storeys, const BuildingForces& members);
std::string static_json(const ResponseGauge& gauge, const std::vector<StoreyResponse>& storeys,
                        const BuildingForces& members);

/// @param directions  One for each axis that has loads.
std::string eccentricity_text(const std::string& name, const Building& building,
                              const std::vector<Eccentricities>& directions);
std::string eccentricity_json(const Building& building, const std::vector<Eccentricities>& directions);

}  // namespace eccentra
