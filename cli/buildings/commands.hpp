#pragma once

#include "cli/command.hpp"

namespace eccentra::cli {

/// Adds `building`, with its subcommands, and `indices`.
void add_building_commands(const Command& program);

void add_modes_command(const Command& building);
void add_static_command(const Command& building);
void add_eccentricity_command(const Command& building);
void add_building_spectrum_command(const Command& building);
void add_building_history_command(const Command& building);
void add_indices_command(const Command& program);

}  // namespace eccentra::cli
