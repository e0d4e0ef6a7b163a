#pragma once

// Between the released Model and the engine's Family.

#include <memory>
#include <string_view>

#include "engine/models/family.hpp"
#include "engine/released/model.hpp"

namespace eccentra {

std::shared_ptr<const Model> as_model(std::shared_ptr<const Family> family);

/// The family inside a model from as_model(), if the grid names its axes as that does. Otherwise one that
/// asks the model.
std::shared_ptr<const Family> as_family(const std::shared_ptr<const Model>& model, const Grid& grid);

/// As make_family().
inline std::shared_ptr<const Model> make_model(std::string_view kind, ModelSetup setup = {}) {
  return as_model(make_family(kind, std::move(setup)));
}

}  // namespace eccentra
