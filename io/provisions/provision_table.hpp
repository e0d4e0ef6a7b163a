#pragma once

#include <filesystem>
#include <vector>

#include "engine/provisions/provision.hpp"

namespace eccentra {

/// The built-in provisions, followed by those in the user's files.
/// @throws InputError naming the file and the line, also if a name is taken.
std::vector<Provision> read_provisions(const std::vector<std::filesystem::path>& files = {});

}  // namespace eccentra
