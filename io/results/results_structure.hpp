#pragma once

#include <filesystem>

#include "engine/results/results.hpp"
#include "io/results/results_layout.hpp"

namespace eccentra {

/// Turns a file that holds every extent of a layout into a results file, by writing HDF5's structure around
/// them. No value is read or written, and it may be repeated. Equal results give equal bytes.
/// @throws RunError if the file cannot be written.
void write_structure(const std::filesystem::path& file, const ResultsHeader& header,
                     const ResultsLayout& layout);

}  // namespace eccentra
