#include "engine/motions/suite_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "records/text/strings.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {
namespace suite_checks {

using Values = std::vector<double>;

RuleCheck check_curve(const std::string& rule, const Values& periods, const Values& shares,
                      const Interval& limits) {
  const auto [lowest, highest] = std::minmax_element(shares.begin(), shares.end());
  const auto place = [&](Values::const_iterator at) {
    return fmt::format("{:.1f}% at {:.3g} s", 100 * *at,
                       periods[static_cast<std::size_t>(at - shares.begin())]);
  };
  const std::vector<Interval> outside = periods_outside(periods, shares, limits);
  return {rule, outside.empty(), fmt::format("from {} to {}", place(lowest), place(highest)), outside};
}

void check_spectra(ScaledSuite& suite) {
  const ScalingRule& rule = suite.request.rule;
  Values mean(suite.periods.size());
  Values lowest(suite.periods.size(), HUGE_VAL);
  for (std::size_t p = 0; p < mean.size(); ++p) {
    mean[p] = suite.mean[p] / suite.target[p];
    for (const SuiteMember& member : suite.members)
      lowest[p] = std::min(lowest[p], member.spectrum[p] / suite.target[p]);
  }
  const std::string ceiling =
      std::isfinite(rule.mean_share.to) ? fmt::format(" or over {:g}%", 100 * rule.mean_share.to) : "";
  suite.checks.push_back(check_curve(
      fmt::format("the mean is nowhere under {:g}%{} of the target", 100 * rule.mean_share.from, ceiling),
      suite.periods, mean, rule.mean_share));
  const double average = std::accumulate(mean.begin(), mean.end(), 0.0) / static_cast<double>(mean.size());
  if (rule.average_share > 0)
    suite.checks.push_back(
        {fmt::format("the mean averages {:g}% of the target or more", 100 * rule.average_share),
         average >= rule.average_share, fmt::format("{:.1f}%", 100 * average)});
  if (rule.single_share > 0)
    suite.checks.push_back(
        check_curve(fmt::format("no record is under {:g}% of the target", 100 * rule.single_share),
                    suite.periods, lowest, {.from = rule.single_share}));
}

void add_cautions(ScaledSuite& suite) {
  std::map<std::string, std::size_t> sizes;
  for (const SuiteMember& member : suite.members) ++sizes[member.metadata.event];
  if (sizes.contains("") && suite.request.most_per_event)
    suite.cautions.push_back(
        fmt::format("The earthquake is not known for {} of them, so --max-per-event may be exceeded; a list "
                    "can give each file its event.",
                    sizes[""]));
  sizes.erase("");
  for (const auto& [event, size] : sizes)
    if (!suite.request.most_per_event && size > 2 && 3 * size > suite.members.size())
      suite.cautions.push_back(fmt::format(
          "{} of them are of one earthquake, {}; --max-per-event limits that.", size, printable(event)));
  const ScalingRule& rule = suite.request.rule;
  if (!rule.note.empty()) suite.cautions.push_back(rule.note);
  if (!rule.note_if_few.empty() && suite.members.size() < rule.usual)
    suite.cautions.push_back(rule.note_if_few);
}

}  // namespace suite_checks
}  // namespace

std::vector<Interval> periods_outside(const std::vector<double>& periods, const std::vector<double>& values,
                                      const Interval& limits) {
  std::vector<Interval> runs;
  for (std::size_t p = 0; p < periods.size(); ++p) {
    if (limits.contains(values[p])) continue;
    if (p == 0 || limits.contains(values[p - 1])) runs.push_back({periods[p]});
    runs.back().to = periods[p];
  }
  return runs;
}

void check_suite(ScaledSuite& suite, const SuiteMeasures& measures) {
  using namespace suite_checks;
  const SuiteRequest& request = suite.request;
  const ScalingRule& rule = request.rule;
  suite.checks.push_back({"at least " + readable_count(rule.fewest, rule.needs_pairs ? "pair" : "record"),
                          suite.members.size() >= rule.fewest && (request.pairs || !rule.needs_pairs),
                          readable_count(suite.members.size(), request.pairs ? "pair" : "record")});
  if (rule.needs_pairs && request.measure != rule.measure)
    suite.checks.push_back(
        {"a pair's spectrum is its " + name_of(rule.measure), false, name_of(request.measure)});
  check_spectra(suite);
  if (measures.pga_share) {
    suite.checks.push_back({"the mean PGA reaches the target at period 0", *measures.pga_share >= 1,
                            fmt::format("{:.1f}%", 100 * *measures.pga_share)});
  } else if (rule.needs_pga) {
    suite.unchecked.emplace_back("the mean PGA");
    suite.cautions.emplace_back(
        "The mean PGA is not checked, since the target has no value at period 0; add that row to have it "
        "checked.");
  }
  if (rule.limits_factors) {
    const auto [least, most] = std::ranges::minmax_element(
        suite.members, [](const auto& one, const auto& other) { return one.factor < other.factor; });
    suite.checks.push_back(
        {fmt::format("the factors are from {:g} to {:g}", rule.factors.from, rule.factors.to),
         rule.factors.contains(least->factor) && rule.factors.contains(most->factor),
         fmt::format("{:g} to {:g}", least->factor, most->factor)});
  }
  if (!measures.first_direction.empty()) {
    suite.checks.push_back(check_curve(
        fmt::format("away from faults, each direction's mean is within {:g}% of both's",
                    100 * rule.direction_bias),
        suite.periods, measures.first_direction, {1 - rule.direction_bias, 1 + rule.direction_bias}));
    suite.checks.back().advisory = true;
    if (!suite.checks.back().met)
      suite.cautions.emplace_back(
          "The directions' means depend on how the pairs are turned, not on the choice; apply each pair at 0 "
          "and at 90 degrees to make them equal.");
  }
  add_cautions(suite);
}

}  // namespace eccentra
