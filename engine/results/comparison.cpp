#include "engine/results/comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "engine/models/inelastic_variables.hpp"
#include "kernels/elastic/accuracy.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr std::size_t systems_compared_at_once = std::size_t{1} << 17;

std::vector<Quantity> comparable_variables(const ResultsHeader& first, const ResultsHeader& second) {
  const auto refuse = [](const std::string& cause) {
    throw InputError(cause + "; compare runs of one campaign that differ in the solver or the hardware");
  };
  const auto same_motion = [](const RecordInfo& a, const RecordInfo& b) { return a.checksum == b.checksum; };
  if (first.model != second.model || first.model_options != second.model_options)
    refuse("their models differ");
  if (first.grid != second.grid) refuse("their grids differ");
  if (!std::equal(first.records.begin(), first.records.end(), second.records.begin(), second.records.end(),
                  same_motion))
    refuse("their records differ");
  std::vector<Quantity> common = first.variables;
  std::erase_if(common, [&](const Quantity& variable) { return !has_variable(second, variable.name); });
  if (common.empty()) refuse("they keep no variable in common");
  return common;
}

void compare_part(const Results& first, const Results& second, const std::vector<Quantity>& variables,
                  std::size_t record, std::size_t from, std::size_t count, Comparison& comparison) {
  std::vector<std::vector<double>> values;
  std::map<std::string, std::vector<double>> floors;  // by units
  for (const Quantity& variable : variables) {
    const std::vector<double>& own = values.emplace_back(first.read(variable.name, record, from, count));
    std::vector<double>& floor = floors[variable.units];
    floor.resize(count);
    for (std::size_t s = 0; s < count; ++s) floor[s] = std::max(floor[s], error_floor * std::abs(own[s]));
  }
  for (std::size_t v = 0; v < variables.size(); ++v) {
    const std::vector<double> other = second.read(variables[v].name, record, from, count);
    const std::vector<double>& floor = floors[variables[v].units];
    const bool is_share = variables[v].name == estimate_variable;  // of the other values already
    for (std::size_t s = 0; s < count; ++s) {
      if (other[s] == values[v][s]) continue;
      const double scale = is_share ? 1 : std::max(std::abs(values[v][s]), floor[s]);
      const double difference = scale > 0 ? std::abs(other[s] - values[v][s]) / scale : 1;
      comparison.mean += difference / comparison.values;
      if (difference > comparison.largest)
        comparison = {difference, comparison.mean, comparison.values, variables[v].name, record, from + s};
    }
  }
}

}  // namespace

Comparison compare_results(const Results& first, const Results& second) {
  const ResultsHeader& header = first.header();
  const std::vector<Quantity> variables = comparable_variables(header, second.header());
  const std::size_t systems = header.grid.size();
  Comparison comparison{.values = static_cast<double>(systems * header.records.size() * variables.size())};
  for (std::size_t record = 0; record < header.records.size(); ++record)
    for (std::size_t from = 0; from < systems; from += systems_compared_at_once)
      compare_part(first, second, variables, record, from, std::min(systems_compared_at_once, systems - from),
                   comparison);
  return comparison;
}

}  // namespace eccentra
