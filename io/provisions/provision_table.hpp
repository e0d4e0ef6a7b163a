#pragma once

#include <filesystem>
#include <vector>

#include "engine/provisions/design.hpp"

namespace eccentra {

/// The built-in provisions, followed by those in the user's files.
/// @throws InputError naming the file and the line, also if a name is taken.
std::vector<Provision> read_provisions(const std::vector<std::filesystem::path>& files = {});

/// The same, with what they say of a yielding building's total strength.
std::vector<Design> read_designs(const std::vector<std::filesystem::path>& files = {});

/// A file that those read.
std::string provision_file_text(const Design& design);

}  // namespace eccentra
