#pragma once

// What a header seems to say where it states nothing outright. Clues are shown to the user, and never used.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

class HeaderClues {
 public:
  HeaderClues() = default;

  /// @param text  A text file, of which the lines above the samples are kept.
  explicit HeaderClues(std::string_view text);

  /// The end of a message, which quotes the lines that might hold the answer; empty if there is no header.
  std::string about_step() const;
  std::string about_units() const;

  /// The quoted lines that suggest other steps, if none suggests `dt` [s].
  std::optional<std::string> against_step(double dt) const;

  /// The quoted lines that suggest other units, if none suggests `to_si` [m/s^2].
  /// @param peak  Of the samples in that unit [m/s^2]. A line that gives it in another unit agrees.
  std::optional<std::string> against_units(double to_si, double peak) const;

  /// The quoted line that gives a factor other than 1 for the samples, if there is one.
  std::optional<std::string> factor() const;

 private:
  std::vector<std::string> lines_;
};

}  // namespace eccentra
