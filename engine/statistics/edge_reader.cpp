#include "engine/statistics/edge_reader.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/errors.hpp"

namespace eccentra {

EdgeReader::EdgeReader(const Results& results, const std::optional<EdgeVariables>& variables)
    : results_(&results),
      model_(stored_model(results.header())),
      variables_(variables.value_or(model_->edge_variables())) {
  if (model_->collapse())
    throw InputError(
        "these results are of a search for collapse, and hold capacities in place of peak displacements. "
        "'eccentra fragility' fits them, and 'eccentra check' with no formula or provision judges the "
        "campaign's own design");
}

bool EdgeReader::has(Edge edge) const {
  const ResultsHeader& header = results_->header();
  return has_variable(header, variable(edge)) &&
         has_variable(header, variables_.uncoupled.value_or(variable(edge)));
}

void EdgeReader::require(Edge edge) const {
  for (const std::string& name : {variable(edge), variables_.uncoupled.value_or(variable(edge))})
    if (!has_variable(results_->header(), name)) throw InputError(missing_variable(results_->header(), name));
}

std::vector<bool> EdgeReader::lost(std::size_t record, std::size_t slice,
                                   std::span<const std::size_t> offsets) const {
  std::vector<bool> found(offsets.size());
  for (const std::string& name : variables_.statuses) {
    const std::vector<double> status = values(name, record, slice, offsets);
    for (std::size_t i = 0; i < found.size(); ++i) found[i] = found[i] || status[i] != 0;
  }
  return found;
}

std::vector<double> EdgeReader::ratios(std::string_view variable, std::size_t record, std::size_t slice,
                                       std::span<const std::size_t> offsets) const {
  const ResultsHeader& header = results_->header();
  std::vector<double> found = values(variable, record, slice, offsets);
  const double spectral = variables_.uncoupled
                              ? 0
                              : usable_spectral_displacement(results_->spectral_displacement(record)[slice],
                                                             header.records[record]);
  const std::vector<double> stored =
      variables_.uncoupled ? values(*variables_.uncoupled, record, slice, offsets) : std::vector<double>();
  const std::vector<bool> missing = lost(record, slice, offsets);
  for (std::size_t i = 0; i < found.size(); ++i) {
    const double uncoupled = stored.empty() ? spectral : stored[i];
    if (!(uncoupled > 0) && !missing[i])
      throw InputError(fmt::format(
          "under record '{}', {} is 0, as it is when one component acts at an angle of 90, so no ratio to it "
          "exists; leave that out, as --where angle=0:60 would",
          header.records[record].name, *variables_.uncoupled));
    found[i] = missing[i] ? NAN : found[i] / uncoupled;
  }
  return found;
}

double usable_spectral_displacement(double value, const RecordInfo& record) {
  if (value > 0) return value;
  throw InputError(
      fmt::format("record '{}' has a spectral displacement of {:g}, so no ratio to it exists; "
                  "leave the record out",
                  record.name, value));
}

}  // namespace eccentra
