#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "engine/provisions/provision.hpp"

namespace eccentra::cli {

void declare_provision_files(const Command& command, std::vector<std::string>& files);

/// The built-in provisions, and those in the files.
std::vector<Provision> provisions_with(const std::vector<std::string>& files);

}  // namespace eccentra::cli
