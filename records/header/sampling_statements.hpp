#pragma once

// What the lines of a header say of the time step and the number of samples.

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "records/header/vocabulary.hpp"

namespace eccentra {

struct StatedSampling {
  std::optional<double> dt;               ///< [s]; absent too if the lines disagree.
  std::optional<double> count;            ///< Under a label, or beside the step.
  std::optional<double> mentioned_count;  ///< As in "512 points", which may count something else.
  std::vector<double> possible_steps;     ///< [s]: every step that the lines state or suggest.
};

/// @param decimal  The file's decimal mark.
StatedSampling read_sampling(std::span<const std::string_view> lines, char decimal = '.');

/// The seconds in the unit of time that a token names, if it names one.
std::optional<double> seconds_in(const Token& token);

/// Whether a number without a label could be a time step [s]: short, and as round as steps are.
bool is_usual_step(double seconds);

}  // namespace eccentra
