#pragma once

// The kinds of model that a campaign can name.

#include <memory>
#include <string_view>
#include <vector>

#include "engine/models/model.hpp"

namespace eccentra {

bool is_model_kind(std::string_view kind);

/// The keys that a kind takes under [model].
/// @throws InputError if no model has that name.
std::vector<OptionRule> option_rules(std::string_view kind);

/// Options that `setup` leaves out take their defaults.
/// @throws InputError if no model has that name, or an option is unknown or wrong.
std::shared_ptr<const Model> make_model(std::string_view kind, ModelSetup setup = {});

}  // namespace eccentra
