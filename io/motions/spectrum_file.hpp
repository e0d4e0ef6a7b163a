#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "support/errors.hpp"

namespace eccentra {

/// What a user adds to a table's own account of its spectrum.
struct SpectrumReading {
  std::optional<double> units;  ///< The size of its unit of acceleration [m/s^2], if its titles state none.
  std::optional<std::string> column;  ///< Part of the title of the accelerations, or their number from 1.
  double damping = 0.05;              ///< Chooses the rows, if a column gives their damping.
  std::string units_option;           ///< How the user sets the first two, for messages.
  std::string column_option;
};

struct SpectrumPoints {
  std::vector<double> periods;        ///< [s], ascending.
  std::vector<double> accelerations;  ///< [m/s^2]
};

/// Reads a response spectrum from text or a workbook, by the titles of its columns. docs/reference/suites.md
/// says how.
/// @throws InputError naming the file and the line.
SpectrumPoints read_spectrum_file(const std::filesystem::path& file, const SpectrumReading& reading,
                                  const Warn& warn);

}  // namespace eccentra
