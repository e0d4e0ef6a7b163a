#pragma once

#include <filesystem>
#include <optional>

#include "engine/motions/target.hpp"

namespace eccentra {

/// Reads a table of periods [s] and spectral accelerations, in two columns of text or of a workbook.
/// @param units  The size of its unit of acceleration [m/s^2], if its titles state none.
/// @throws InputError naming the file and the line.
TargetSpectrum read_target(const std::filesystem::path& file, std::optional<double> units);

}  // namespace eccentra
