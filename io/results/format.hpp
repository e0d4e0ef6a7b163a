#pragma once

// What the reader and the writer of results files agree on. docs/reference/results.md describes the format.

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "engine/results/results.hpp"
#include "io/results/hdf5.hpp"

namespace eccentra::results_format {

inline constexpr int version = 1;
inline constexpr const char* format_name = "eccentra results";
inline constexpr const char* spectrum_name = "spectral_displacement";

/// Of the dataset that holds one field of the records' metadata. Files may lack it.
inline std::string column_name(std::string_view field) { return "record_" + std::string(field); }

/// (record, grid axes...)
hdf5::Shape variable_shape(const ResultsHeader& header);

/// (record, damping, period)
hdf5::Shape spectrum_shape(const ResultsHeader& header);

/// HDF5 has no checksum for variable-length text, and can crash on it when it is damaged. So the text is
/// kept in one stretch of the file, [begin, end), whose bytes are checked before the library reads them.
/// This is the checksum of that stretch and of the campaign's text.
/// @throws hdf5::Failure if the stretch cannot be read.
std::uint64_t text_checksum(const std::filesystem::path& file, std::uint64_t begin, std::uint64_t end,
                            const std::string& campaign_text);

}  // namespace eccentra::results_format
