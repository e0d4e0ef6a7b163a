#pragma once

#include <filesystem>
#include <string>

#include "engine/motions/scaled_suite.hpp"
#include "report/figures/figure.hpp"

namespace eccentra {

/// The records chosen, and which rules they meet.
std::string scaled_suite_text(const ScaledSuite& suite);
std::string scaled_suite_json(const ScaledSuite& suite);

/// Each scaled spectrum and their mean, against the target.
Figure scaled_suite_figure(const ScaledSuite& suite);

/// A list of records, with a row for each component, that gives the suite when it is saved in `folder`.
/// @param records  Those that it was chosen from.
/// @throws InputError if one of them is from no file.
std::string scaled_suite_list(const ScaledSuite& suite, const RecordSet& records,
                              const std::filesystem::path& folder);

}  // namespace eccentra
