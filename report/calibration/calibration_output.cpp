#include "report/calibration/calibration_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engine/calibration/trial_search.hpp"
#include "io/output/printable.hpp"
#include "report/page/plotting.hpp"
#include "report/tables/coverage_output.hpp"
#include "report/tables/fit_tables.hpp"
#include "report/tables/json_parts.hpp"
#include "report/tables/verdict_tables.hpp"
#include "support/mention.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {
namespace calibrated {

bool is_of_formula(const Calibration& found) { return found.measure == DesignMeasure::displacement; }

std::string worst_words(const Calibration& found) {
  constexpr std::array words{"loss of collapse intensity", "ratio of ductilities", "ratio of displacements"};
  return words.at(static_cast<std::size_t>(found.measure));
}

std::string formula_of(const Design& rule) {
  return (rule.primary ? rule.primary : rule.secondary).value().text();
}

std::string goal_words(const Calibration& found) {
  const std::string statistic = statistic_text(Edge::flexible, found.basis.sigmas);
  if (is_of_formula(found))
    return fmt::format("covers the {} edge's {} displacement", name_of(found.basis.kind.edge), statistic);
  if (found.measure == DesignMeasure::ductility)
    return fmt::format("keeps the {} ductility at or under {:g} times the symmetric building's", statistic,
                       found.limit);
  return found.limit == 0 ? "loses no collapse intensity"
                          : fmt::format("loses at most {:g}% of the collapse intensity", 100 * found.limit);
}

struct HeldOutCount {
  std::size_t judged = 0;
  std::size_t failed = 0;
  std::size_t points = 0;
  std::size_t unsafe_points = 0;
  double worst = NAN;
};

HeldOutCount count_held_out(const Calibration& found) {
  HeldOutCount count;
  for (const auto& [names, trial] : found.held_out)
    if (trial)
      count = {count.judged + 1, count.failed + (trial->safe ? 0 : 1), count.points + trial->points,
               count.unsafe_points + trial->unsafe_points, std::fmax(count.worst, trial->worst)};
  return count;
}

Table held_out_table(const Calibration& found) {
  const std::string units = found.by_earthquake ? "earthquakes" : "recordings";
  const HeldOutCount count = count_held_out(found);
  if (count.judged == 0)
    return {found.settings.folds == 0 ? "No " + units + " were left out."
                                      : "No rule could be found without some " + units +
                                            " and judged on them, so it is not known how it does on others."};
  Table table{
      fmt::format("Found without some of the {} and judged on those alone, the rule fails {} of {} times, at "
                  "{} of the points. "
                  "A few {} scatter widely, so this may overstate how often it fails on many.",
                  units, count.failed, count.judged,
                  percent_text(static_cast<double>(count.unsafe_points) / static_cast<double>(count.points)),
                  units),
      {"rule", "worst", "unsafe", "left out"}};
  for (const auto& [names, trial] : found.held_out)
    table.rows.push_back({trial ? values_text(found.settings.free, trial->values) : "not judged",
                          decimals_text(trial ? trial->worst : NAN, 3),
                          trial ? fmt::format("{} of {}", trial->unsafe_points, trial->points) : "-",
                          printable_line(names.size() <= 3 ? fmt::format("{}", fmt::join(names, "; "))
                                                           : fmt::format("{}; and {} more", names.front(),
                                                                         names.size() - 1))});
  return table;
}

Table codes_table(const Calibration& found) {
  Table table{fmt::format("Beside the codes, {} their accidental eccentricity, on the same buildings and "
                          "also outside their ranges",
                          found.codes_with_accidental ? "with" : "without"),
              {"rule", "strength", "worst", "verdict"}};
  const auto add = [&](const std::string& name, const RuleTrial& trial) {
    table.rows.push_back({name, decimals_text(trial.cost, 3), decimals_text(trial.worst, 3),
                          trial.safe ? "safe" : "not safe"});
  };
  add("calibrated", found.best);
  for (const auto& [provision, trial] : found.codes) add(provision.name, trial);
  return table;
}

std::vector<std::string> cautions_of(const Calibration& found) {
  std::vector<std::string> cautions;
  for (std::size_t k = 0; k < found.best.values.size(); ++k)
    if (const auto& [name, range] = found.settings.free[k];
        found.best.values[k] == range.from || found.best.values[k] == range.to)
      cautions.push_back(name + " is at an end of its range, so a wider one may hold a cheaper rule.");
  if (!is_of_formula(found))
    cautions.push_back(
        fmt::format("It is the cheapest of {} rules that were run, in steps of 1/{} of each range.",
                    found.others.size(), lattice_steps));
  if (!found.settings.across_interval)
    cautions.emplace_back(
        "The cheapest rule has no margin: the solver's tolerance or other records may reverse its verdict. "
        "--across-interval leaves one.");
  if (found.basis.synthetic_records > 0)
    cautions.push_back(fmt::format("{} of the {} records are synthetic.", found.basis.synthetic_records,
                                   found.basis.records));
  return cautions;
}

Json trial_json(const FreeNames& free, const RuleTrial& trial) {
  Json json;
  for (std::size_t k = 0; k < trial.values.size(); ++k) json["coefficients"][free[k].name] = trial.values[k];
  json.update({{"safe", trial.safe},
               {"cost", trial.cost},
               {"worst", trial.worst},
               {"points", trial.points},
               {"unsafe_points", trial.unsafe_points}});
  return json;
}

Json held_out_json(const Calibration& found) {
  const HeldOutCount count = count_held_out(found);
  Json json{{"by", found.by_earthquake ? "earthquakes" : "recordings"},
            {"judged", count.judged},
            {"failed", count.failed},
            {"failing_share", static_cast<double>(count.failed) / static_cast<double>(count.judged)},
            {"unsafe_share", static_cast<double>(count.unsafe_points) / static_cast<double>(count.points)},
            {"worst", count.worst},
            {"folds", Json::array()}};
  for (const auto& [names, trial] : found.held_out) {
    json["folds"].push_back(trial ? trial_json(found.settings.free, *trial) : Json{{"safe", nullptr}});
    json["folds"].back()["left_out"] = names;
  }
  return json;
}

}  // namespace calibrated
}  // namespace

std::string calibration_text(const Calibration& found) {
  using namespace calibrated;
  std::vector<std::string> sentences{
      fmt::format("SAFE: {} is the cheapest rule found that {} at all {} points{}.",
                  values_text(found.settings.free, found.best.values), goal_words(found), found.best.points,
                  found.settings.across_interval ? ", across the interval" : ""),
      "Rule: " + (is_of_formula(found) ? formula_of(found.rule) : design_words(found.rule)),
      fmt::format("Cost: the mean strength{} is {:.4f} times the symmetric building's.",
                  is_of_formula(found) ? " at that edge" : "", found.best.cost)};
  for (const Coverage& coverage : found.coverage) sentences.push_back(coverage_text(coverage));
  for (const auto& more :
       {interval_sentences(found.interval, found.basis, worst_words(found)), cautions_of(found)})
    sentences.insert(sentences.end(), more.begin(), more.end());
  std::string text;
  for (const std::string& sentence : sentences) text += plain_text({.caption = sentence});
  return text + "\n" + plain_text(held_out_table(found)) +
         (found.codes.empty() ? "" : "\n" + plain_text(codes_table(found)));
}

std::string calibration_json(const Calibration& found) {
  using namespace calibrated;
  const FreeNames& free = found.settings.free;
  Json json = trial_json(free, found.best);
  json.update({{"formula", formula_of(found.rule)},
               {"provision", provision_json(found.rule)},
               {"measure", design_measure_names.at(static_cast<std::size_t>(found.measure))},
               {"limit", found.limit},
               {"across_interval", found.settings.across_interval}});
  json.update(interval_json(found.interval, found.basis, "worst_interval"));
  for (const std::string& caution : cautions_of(found)) json["cautions"].push_back(caution);
  for (const Coverage& coverage : found.coverage) json["coverage"].push_back(coverage_json(coverage));
  json.update(records_json(found.basis));
  json["held_out"] = held_out_json(found);
  json["codes"] = json["others"] = Json::array();
  for (const auto& [provision, trial] : found.codes) {
    json["codes"].push_back({{"name", provision.name}});
    json["codes"].back().update(trial_json(free, trial));
  }
  for (const RuleTrial& trial : found.others) json["others"].push_back(trial_json(free, trial));
  return json_text(json);
}

Figure calibration_figure(const Calibration& found) {
  using namespace calibrated;
  std::vector<plotting::CostPoint> points{
      {"calibrated: " + values_text(found.settings.free, found.best.values), found.best.cost,
       found.best.worst}};
  if (found.interval && !found.settings.across_interval) points.front().interval = found.interval->ratio;
  for (const auto& [provision, trial] : found.codes)
    points.push_back({provision.name, trial.cost, trial.worst});
  Panel panel = plotting::cost_panel(is_of_formula(found) ? "Mean strength at the edge / symmetric building's"
                                                          : "Mean strength / symmetric building's",
                                     "Worst " + worst_words(found), points, found.limit);
  std::vector<RuleTrial> others = found.others;
  std::ranges::sort(others, {}, &RuleTrial::cost);
  Series series{is_of_formula(found) ? "the cheapest of this form" : "other rules tried",
                {},
                {},
                is_of_formula(found) ? Mark::faint_line : Mark::faint_points};
  for (const RuleTrial& trial : others)
    series.add(trial.cost, std::isfinite(trial.worst) ? trial.worst : NAN);
  std::vector<double>& limit = panel.series.back().x;
  limit = {std::min(limit.front(), series.x.front()), std::max(limit.back(), series.x.back())};
  panel.series.insert(panel.series.begin(), std::move(series));
  panel.title = "Safe on or under the level line";
  return {{panel}};
}

Design calibrated_provision(const Calibration& found, const std::string& name) {
  Design rule = found.rule;
  rule.name = name;
  rule.title = name + ", calibrated";
  rule.source = fmt::format("eccentra calibrate, on {} of the model {}", basis_records_text(found.basis),
                            found.basis.model);
  rule.note = fmt::format(
      "With {}, it {} at the {} points judged. It is not known to be safe for other buildings.",
      values_text(found.settings.free, found.best.values), calibrated::goal_words(found), found.best.points);
  return rule;
}

}  // namespace eccentra
