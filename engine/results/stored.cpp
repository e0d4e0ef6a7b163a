#include "engine/results/stored.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/models/catalogue.hpp"

namespace eccentra {

std::shared_ptr<const Model> stored_model(const ResultsHeader& header) {
  if (!is_model_kind(header.model))
    throw InputError(fmt::format(
        "the model '{}' has no effective eccentricity; 'eccentra export' gives its peaks", header.model));
  ModelSetup setup{header.model_options};
  for (const Axis& axis : header.grid.axes) setup.axes.push_back(axis.quantity.name);
  auto model = make_model(header.model, setup);

  Grid rebuilt;
  for (const Quantity& quantity : model->axes()) {
    const std::size_t position = rebuilt.axes.size();
    if (position == setup.axes.size() || setup.axes[position] != quantity.name)
      throw InputError(fmt::format("the results lack the axis {}, which their model has", quantity.name));
    model->validate(rebuilt.axes.emplace_back(header.grid.axes[position]), [](const std::string&) {});
  }
  model->complete(rebuilt);
  const auto same = [](const Axis& a, const Axis& b) {
    return a.quantity.name == b.quantity.name && a.values == b.values;
  };
  if (!std::equal(rebuilt.axes.begin(), rebuilt.axes.end(), header.grid.axes.begin(), header.grid.axes.end(),
                  same))
    throw InputError(fmt::format("the results' axes are not those of the model '{}'", header.model));
  return model;
}

std::optional<CollapseMeasures> collapse_measures(const ResultsHeader& header) {
  return is_model_kind(header.model) ? stored_model(header)->collapse() : std::nullopt;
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
