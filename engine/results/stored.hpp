#pragma once

// Results read together with the family that made them.

#include <memory>
#include <span>

#include "engine/models/family.hpp"
#include "engine/results/results.hpp"

namespace eccentra {

/// @throws InputError if the model is unknown, or the grid is not one that it could have.
std::shared_ptr<const Family> stored_family(const ResultsHeader& header);

/// That family's description. Results of a user's own model get an empty one: nothing can judge them.
Description describe(const ResultsHeader& header);

/// @throws InputError if the results hold a lower bound without the status that says where it is one.
void require_statuses(const ResultsHeader& header, const Description& about);

/// One variable under one record, at some offsets in one slice. A slice is the systems that share a damping
/// and a period, and an offset is a system's place among them.
std::vector<double> stored_values(const Results& results, std::string_view variable, std::size_t record,
                                  std::size_t slice, std::span<const std::size_t> offsets);

/// The outcome that a stored status stands for.
inline Outcome outcome_from(double status) {
  if (status == 0) return Outcome::sound;
  return status == static_cast<double>(Outcome::collapsed) ? Outcome::collapsed : Outcome::unconverged;
}

}  // namespace eccentra
