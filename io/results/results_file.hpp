#pragma once

#include <filesystem>
#include <memory>

#include "engine/results/results.hpp"

namespace eccentra {

/// Opens a results file. Values are checked as they are read. One thread at a time may use the result.
/// @throws InputError if the file is missing, foreign, damaged, or of a newer format.
std::unique_ptr<Results> open_results(const std::filesystem::path& file);

/// Whether a file starts as HDF5 files do.
bool is_hdf5_file(const std::filesystem::path& file);

}  // namespace eccentra
