#include "engine/results/stored.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/models/catalogue.hpp"
#include "support/mention.hpp"

namespace eccentra {

namespace {

bool is_of_a_family(const ResultsHeader& header) {
  return std::ranges::count(model_kinds(), header.model, &ModelKind::name) > 0;
}

std::shared_ptr<const Family> rebuilt_family(const ResultsHeader& header) {
  if (!is_of_a_family(header))
    throw InputError(fmt::format("the model '{}' has no effective eccentricity; {} gives its peaks",
                                 header.model, mention::command("export")));
  std::vector<Axis> axes = header.grid.axes;
  std::erase_if(axes, [](const Axis& axis) { return role_of(axis.quantity) == Role::draw; });
  ModelSetup setup{header.model_options};
  for (const Axis& axis : axes) setup.axes.push_back(axis.quantity.name);
  auto family = make_family(header.model, setup);

  Grid rebuilt;
  for (const AxisDeclaration& axis : family->setup().axes) {
    if (axis.role == Role::draw) continue;
    const std::size_t position = rebuilt.axes.size();
    if (position == axes.size() || setup.axes[position] != axis.name)
      throw InputError(fmt::format("the results lack the axis {}, which their model has", axis.name));
    family->validate(rebuilt.axes.emplace_back(axes[position]), [](const std::string&) {});
  }
  family->complete(rebuilt);
  const auto same = [](const Axis& a, const Axis& b) {
    return a.quantity.name == b.quantity.name && a.values == b.values;
  };
  if (!std::ranges::equal(rebuilt.axes, axes, same))
    throw InputError(fmt::format("the results' axes are not those of the model '{}'", header.model));
  return family;
}

}  // namespace

std::shared_ptr<const Family> stored_family(const ResultsHeader& header) {
  // A command asks many times, and checking every design's formulas on a grid is dear. Only one thread at a
  // time may use a formula, so each keeps its own.
  thread_local ResultsHeader last;
  thread_local std::shared_ptr<const Family> family;
  if (!family || header.model != last.model || header.model_options != last.model_options ||
      header.grid != last.grid) {
    family = rebuilt_family(header);
    last = {.model = header.model, .grid = header.grid, .model_options = header.model_options};
  }
  return family;
}

Description describe(const ResultsHeader& header) {
  return is_of_a_family(header) ? stored_family(header)->about() : Description{header.model};
}

void require_statuses(const ResultsHeader& header, const Description& about) {
  for (const Variable& variable : about.variables)
    if (variable.otherwise == Variable::Otherwise::lower_bound &&
        has_variable(header, variable.quantity.name) && !has_variable(header, variable.status))
      throw InputError(missing_variable(header, variable.status));
}

std::vector<double> stored_values(const Results& results, std::string_view variable, std::size_t record,
                                  std::size_t slice, std::span<const std::size_t> offsets) {
  const auto [lowest, highest] = std::minmax_element(offsets.begin(), offsets.end());
  const std::vector<double> stretch = results.read(
      variable, record, slice * results.header().grid.slice_size() + *lowest, *highest - *lowest + 1);
  std::vector<double> found(offsets.size());
  for (std::size_t i = 0; i < found.size(); ++i) found[i] = stretch[offsets[i] - *lowest];
  return found;
}

}  // namespace eccentra
