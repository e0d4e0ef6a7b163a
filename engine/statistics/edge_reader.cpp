#include "engine/statistics/edge_reader.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/errors.hpp"
#include "support/mention.hpp"

namespace eccentra {

EdgeReader::EdgeReader(const Results& results, const std::optional<EdgeVariables>& variables)
    : results_(&results), family_(stored_family(results.header())) {
  if (!family_->about().edges)
    throw InputError(fmt::format(
        "these results are of a search for collapse, and hold collapse intensities in place of peak "
        "displacements. {} fits them, and {} with no formula or provision judges the campaign's own design",
        mention::command("fragility"), mention::command("check")));
  variables_ = variables.value_or(*family_->about().edges);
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
    const std::vector<double> status = stored_values(*results_, name, record, slice, offsets);
    for (std::size_t i = 0; i < found.size(); ++i) found[i] = found[i] || status[i] != 0;
  }
  return found;
}

std::vector<double> EdgeReader::ratios(std::string_view variable, std::size_t record, std::size_t slice,
                                       std::span<const std::size_t> offsets) const {
  const ResultsHeader& header = results_->header();
  std::vector<double> found = stored_values(*results_, variable, record, slice, offsets);
  const double spectral = variables_.uncoupled
                              ? 0
                              : usable_spectral_displacement(results_->spectral_displacement(record)[slice],
                                                             header.records[record]);
  const std::vector<double> stored =
      variables_.uncoupled ? stored_values(*results_, *variables_.uncoupled, record, slice, offsets)
                           : std::vector<double>();
  const std::vector<bool> missing = lost(record, slice, offsets);
  for (std::size_t i = 0; i < found.size(); ++i) {
    const double uncoupled = stored.empty() ? spectral : stored[i];
    if (!(uncoupled > 0) && !missing[i])
      throw InputError(fmt::format(
          "under record '{}', {} is 0, as it is when one component acts at an angle of 90, so no ratio to it "
          "exists; leave that out, as {} would",
          header.records[record].name, *variables_.uncoupled, mention::condition("angle", "0:60")));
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
