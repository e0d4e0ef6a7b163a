#include "report/tables/fit_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/design/study.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_cases_printed = 200;

/// @param run  How many consecutive cases make one row.
std::vector<StructureEnvelope> grouped_envelopes(const Fit& fit, std::size_t run) {
  const Cases& cases = fit.basis.cases;
  std::vector<StructureEnvelope> all;
  for (std::size_t first = 0; first < cases.size(); first += run) {
    StructureEnvelope& own = all.emplace_back(StructureEnvelope{cases.text(first, run == 1)});
    for (std::size_t row = 0; row < fit.basis.plane.rows(); ++row) {
      const auto value = [&](std::size_t storey) { return fit.case_envelopes[first + storey].value[row]; };
      std::size_t worst = 0;
      for (std::size_t storey = 1; storey < run; ++storey)  // a level between floors repeats the one above
        if (std::isnan(value(storey)) || severe_sign(fit.summary.edge) * (value(storey) - value(worst)) >= 0)
          worst = storey;
      own.value.push_back(value(worst));
      if (run > 1) own.storey.push_back(cases.grid.axes.back().values[worst]);
    }
  }
  return all;
}

}  // namespace

std::string cases_text(const Basis& basis) {
  if (basis.round) return "";
  std::string text = "Model " + basis.model;
  for (const auto& [name, spelling] : basis.model_options)
    if (spelling != "auto" && spelling != "none" && !name.starts_with("design_"))
      text += fmt::format(", {} = {}", name, spelling);
  for (const Axis& axis : basis.cases.grid.axes)
    text += fmt::format("; {} {}", axis.quantity.name, range_text(axis.values.front(), axis.values.back()));
  text += ". A radius is half the plan's width.";
  if (basis.cases.size() > 1) text += fmt::format(" The most severe of {} cases counts.", basis.cases.size());
  return text;
}

std::vector<StructureEnvelope> structure_envelopes(const Fit& fit) {
  return grouped_envelopes(fit, fit.basis.cases.storeys());
}

Table case_table(const Fit& fit) {
  const Cases& cases = fit.basis.cases;
  const std::size_t run = cases.size() == cases.storeys() ? 1 : cases.storeys();
  const std::vector<StructureEnvelope> envelopes = grouped_envelopes(fit, run);
  const std::vector<std::size_t> rows = featured_rows(fit.basis.plane);
  Table table{"The envelope of each case", {"case"}};
  if (run > 1) table.caption += ", and the " + cases.grid.axes.back().quantity.name + " at which it occurs";
  for (const std::size_t row : rows)
    table.headings.push_back(fmt::format("e_r = {:g}", fit.basis.plane.eccentricity[row]));
  for (const StructureEnvelope& envelope : envelopes) {
    if (table.rows.size() == most_cases_printed) {
      table.rows.push_back({fmt::format("{} more; the JSON has all", envelopes.size() - most_cases_printed)});
      break;
    }
    std::vector<std::string>& cells = table.rows.emplace_back(std::vector{envelope.name});
    for (const std::size_t row : rows)
      cells.push_back(decimals_text(envelope.value[row], 4) +
                      (run > 1 ? fmt::format(" at {:.3g}", envelope.storey[row]) : ""));
  }
  return table;
}

}  // namespace eccentra
