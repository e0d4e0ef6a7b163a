#include "report/motions/suite_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "records/remarks.hpp"
#include "report/motions/motion_output.hpp"
#include "report/tables/table.hpp"
#include "support/mention.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {
namespace scaled_text {

std::string periods_text(const std::vector<Interval>& runs) {
  std::vector<std::string> texts;
  texts.reserve(runs.size());
  for (const auto& [from, to] : runs)
    texts.push_back(from == to ? fmt::format("{:.3g} s", from) : fmt::format("{:.3g} to {:.3g} s", from, to));
  return some_names(texts, 8);
}

Json periods_json(const std::vector<Interval>& runs) {
  Json json = Json::array();
  for (const auto& [from, to] : runs) json.push_back({from, to});
  return json;
}

std::string omitted_text(const OmittedRecords& omitted) {
  std::vector<std::string> parts;
  for (const auto& [count, why] :
       {std::pair(omitted.not_selected, " not selected"), std::pair(omitted.unpaired, " without a pair"),
        std::pair(omitted.repeated, " that repeat others")})
    if (count > 0) parts.push_back(readable_count(count, "record") + why);
  return parts.empty() ? "" : "Left out of the choice: " + some_names(parts, parts.size()) + ".\n";
}

std::string measure_words(const SuiteRequest& request) {
  if (!request.pairs) return "pseudo-acceleration";
  return std::array{"RotD100", "mean of the two components", "geometric mean of the two components"}.at(
      static_cast<std::size_t>(request.measure));
}

std::vector<double> in_g(std::vector<double> values, double share = 1) {
  for (double& value : values) value *= share / gravity;
  return values;
}

}  // namespace scaled_text
}  // namespace

std::string scaled_suite_text(const ScaledSuite& suite) {
  using namespace scaled_text;
  const SuiteRequest& request = suite.request;
  Table members{
      .caption = fmt::format("{} of {}, with factors from {:g} to {:g} allowed", suite.members.size(),
                             readable_count(suite.candidates, request.pairs ? "pair" : "record"),
                             request.factors.from, request.factors.to),
      .headings = {"factor", request.pairs ? "pair" : "record", "earthquake and site"}};
  for (const SuiteMember& member : suite.members)
    members.rows.push_back({fmt::format("{:g}", member.factor), member.name, metadata_text(member.metadata)});
  const bool all_met = std::ranges::all_of(suite.checks, &RuleCheck::met);
  Table checks{.caption = fmt::format(
                   "{}: the rules of {}{}{}", suite.met() ? "MET" : "NOT MET", request.rule.title,
                   suite.unchecked.empty()
                       ? ""
                       : ", but for " + some_names(suite.unchecked, 8) + ", which could not be checked",
                   suite.met() && !all_met ? ", but for one that is left to you" : "")};
  for (const RuleCheck& check : suite.checks)
    checks.rows.push_back(
        {check.met        ? "met"
         : check.advisory ? "see below"
                          : "NOT MET",
         check.rule,
         check.found +
             (check.periods.empty() || check.advisory ? "" : "; missed at " + periods_text(check.periods))});
  std::string text =
      plain_text({.caption = fmt::format("Target: {}. Matched: the {} at 5% damping, from {:g} to {:g} s.",
                                         request.target.title, measure_words(request), request.periods.from,
                                         request.periods.to)});
  text += "\n" + plain_text(members) + omitted_text(suite.omitted) + "\n" + plain_text(checks);
  if (!suite.out_of_reach.empty())
    text += fmt::format(
        "No choice of these records can reach {:g}% of the target at {}. Add stronger records, or raise "
        "{}.\n",
        100 * request.rule.mean_share.from, periods_text(suite.out_of_reach), mention::option("max_scale"));
  for (const std::string& caution : suite.cautions) text += caution + "\n";
  return text;
}

std::string scaled_suite_json(const ScaledSuite& suite) {
  using namespace scaled_text;
  const SuiteRequest& request = suite.request;
  Json json{{"met", suite.met()},
            {"target_title", request.target.title},
            {"rule", request.rule.name},
            {"measure", request.pairs ? Json(name_of(request.measure)) : Json()},
            {"candidates", suite.candidates},
            {"left_out",
             {{"not_selected", suite.omitted.not_selected},
              {"unpaired", suite.omitted.unpaired},
              {"repeated", suite.omitted.repeated}}},
            {"unchecked", suite.unchecked}};
  for (const RuleCheck& check : suite.checks)
    json["rules"].push_back({{"rule", check.rule},
                             {"met", check.met},
                             {"advisory", check.advisory},
                             {"found", check.found},
                             {"missed_at", periods_json(check.periods)}});
  json["out_of_reach"] = periods_json(suite.out_of_reach);
  json["cautions"] = suite.cautions;
  for (const SuiteMember& member : suite.members) {
    json["members"].push_back({{"name", member.name}, {"factor", member.factor}});
    json["members"].back().update(metadata_json(member.metadata));
  }
  json["period"] = suite.periods;
  json["target"] = suite.target;
  json["mean"] = suite.mean;
  return json_text(json);
}

Figure scaled_suite_figure(const ScaledSuite& suite) {
  using namespace scaled_text;
  const SuiteRequest& request = suite.request;
  const Mark line = suite.periods.size() > 1 ? Mark::bold_line : Mark::points;
  Panel panel{
      .title = request.target.title,
      .x = {.label = "Period (s)"},
      .y = {.label = (request.pairs && request.measure == PairMeasure::rotd100 ? "RotD100"
                                                                               : "Pseudo-acceleration") +
                     std::string(" (g)"),
            .from = 0}};
  if (suite.periods.size() > 1) panel.x = {panel.x.label, false, request.periods.from, request.periods.to};
  for (const SuiteMember& member : suite.members)
    panel.series.push_back({request.pairs ? "each pair, scaled" : "each record, scaled", suite.periods,
                            in_g(member.spectrum), Mark::faint_line});
  panel.series.push_back({"their mean", suite.periods, in_g(suite.mean), line, 0});
  panel.series.push_back({"target", suite.periods, in_g(suite.target), line, 1});
  for (const double share : {request.rule.mean_share.from, request.rule.mean_share.to})
    if (std::isfinite(share))
      panel.series.push_back({fmt::format("{:g}% of the target", 100 * share), suite.periods,
                              in_g(suite.target, share), Mark::line, share < 1 ? 2 : 4});
  return {.panels = {panel}, .panel_width = 8, .panel_height = 4.8};
}

}  // namespace eccentra
