#include "engine/models/family.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace eccentra {

bool FamilySetup::has_axis(std::string_view name) const {
  return std::ranges::count(axes, name, &AxisDeclaration::name) > 0;
}

std::vector<AxisDeclaration> offered_axes(unsigned traits) {
  std::vector<AxisDeclaration> axes;
  for (const AxisDeclaration& axis : axis_declarations())
    if ((axis.needs & ~traits) == 0) axes.push_back(axis);
  return axes;
}

Family::Family(FamilySetup setup)
    : setup_(std::move(setup)),
      about_{.kind = setup_.kind,
             .options = setup_.spelled,
             .components = setup_.options.pairs ? 2U : 1U,
             .both_ways =
                 setup_.options.pairs || std::ranges::any_of(setup_.axes, &AxisDeclaration::both_ways)} {}

void Family::validate(const Axis& axis, const Warn& warn) const {
  const std::string& name = axis.quantity.name;
  const std::vector<AxisDeclaration> offered = offered_axes(setup_.traits);
  const auto declared = std::ranges::find(offered, name, &AxisDeclaration::name);
  if (declared == offered.end())
    throw InputError(fmt::format("the model '{}' has no axis {}", about_.kind, name));
  if (axis.values.empty()) throw InputError(fmt::format("{} has no values; give at least one", name));
  for (const double value : axis.values) declared->range.checked(name, value);
  if (declared->goes_with != nullptr && !setup_.has_axis(declared->goes_with))
    warn(fmt::format("{} has no effect without {}", name, declared->goes_with));
  validate_own(axis, warn);
}

Work Family::work(const Grid& grid, std::size_t first, std::size_t count,
                  const std::vector<std::size_t>& kept) const {
  Work found{.values = KeptOutputs{kept, about_.variables.size()}};
  found.batches.push_back(systems(grid, first, count));
  return found;
}

NamedHistory Family::history(const Grid& grid, std::size_t index, const Components& components,
                             const SolverSettings& settings) const {
  return {about_.quantities(), time_history(systems(grid, index, 1), components, settings)};
}

Archetype Family::archetype(const Grid& /*grid*/, std::size_t /*index*/) const {
  throw std::logic_error("structures that do not yield have no pushover");
}

}  // namespace eccentra
