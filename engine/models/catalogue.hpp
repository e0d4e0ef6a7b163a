#pragma once

// The kinds of model that a campaign can name.

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/models/family.hpp"

namespace eccentra {

/// What a campaign says of its model, beyond the kind.
struct ModelSetup {
  ModelOptions options;
  std::vector<std::string> axes;  ///< The names under [grid], which decide the optional axes in use.
};

struct ModelKind {
  const char* name;
  const char* description;
  unsigned traits;
  std::shared_ptr<const Family> (*make)(const FamilySetup&);
};

std::span<const ModelKind> model_kinds();

/// @throws InputError naming the nearest.
const ModelKind& find_kind(std::string_view name);

/// Options that `setup` leaves out take their defaults.
/// @throws InputError if no model has that name, or an option is unknown or wrong.
std::shared_ptr<const Family> make_family(std::string_view kind, ModelSetup setup = {});

}  // namespace eccentra
