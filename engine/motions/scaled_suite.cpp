#include "engine/motions/scaled_suite.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <utility>

#include "engine/motions/spectrum.hpp"
#include "engine/motions/suite_checks.hpp"
#include "engine/motions/suite_search.hpp"
#include "support/mention.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {
namespace scaled_suite {

using Positions = std::vector<std::size_t>;
using Values = std::vector<double>;

/// How finely spectra are found. RotD100 over n directions is at most 1 - cos(pi / 2n) too low.
struct Fineness {
  double period_ratio;
  std::size_t directions;
  double tolerance;
};

constexpr Fineness screening{1.03, 12, 1e-3};
constexpr Fineness judging{1.005, 90, 1e-4};

Values spread_periods(const Interval& range, double ratio) {
  const int steps = static_cast<int>(std::ceil(std::log(range.to / range.from) / std::log(ratio)));
  Values periods{range.from};
  for (int i = 1; i <= steps; ++i)
    periods.push_back(i == steps ? range.to : range.from * std::pow(range.to / range.from, 1.0 * i / steps));
  return periods;
}

/// With the periods nearest to the target's corners moved onto them, since a suite falls lowest there.
Values judged_periods(const SuiteRequest& request) {
  Values periods = spread_periods(request.periods, judging.period_ratio);
  for (const double corner : request.target.corners) {
    const auto next = std::lower_bound(periods.begin(), periods.end(), corner);
    if (next != periods.begin() && next != periods.end() && next + 1 != periods.end()) *next = corner;
  }
  return periods;
}

std::vector<SuiteMember> list_candidates(const RecordSet& records, const SuiteRequest& request,
                                         const Warn& warn, OmittedRecords& omitted) {
  const std::vector<RecordInfo>& index = records.index();
  Positions kept(index.size());
  std::iota(kept.begin(), kept.end(), 0);
  narrow_records(index, request.filters, kept);
  std::vector<SuiteMember> found;
  if (request.pairs) {
    for (const auto& [one, other] : find_pairs(records, warn))
      if (std::binary_search(kept.begin(), kept.end(), one))
        found.push_back({index[one].name + " + " + index[other].name, index[one].metadata, {one, other}});
  } else {
    for (const std::size_t i : kept) found.push_back({index[i].name, index[i].metadata, {i}});
  }
  const std::size_t each = request.pairs ? 2 : 1;
  omitted = {index.size() - kept.size(), kept.size() - std::min(kept.size(), each * found.size())};
  // A file that was downloaded twice must not be chosen twice.
  std::map<std::uint64_t, std::size_t> seen;
  omitted.repeated = each * std::erase_if(found, [&](const SuiteMember& member) {
                       std::uint64_t sum = 0;
                       for (const std::size_t i : member.positions) sum += index[i].checksum;
                       return ++seen[sum] > 1;
                     });
  return found;
}

/// A member's samples, with its positions put in the same order.
std::vector<Record> components_of(const RecordSet& records, SuiteMember& member) {
  std::vector<Record> components{*records.load(member.positions[0])};
  if (components[0].orientation == Orientation::vertical)
    throw InputError(member.name, "it is vertical, but the targets are horizontal; leave verticals out");
  if (member.positions.size() == 1) return components;
  HorizontalPair pair = align_pair(std::move(components[0]), *records.load(member.positions[1]));
  if (turns_anticlockwise(pair)) {
    std::swap(pair.first, pair.second);
    std::swap(member.positions[0], member.positions[1]);
  }
  return {std::move(pair.first), std::move(pair.second)};
}

/// At period 0, and then at `periods`.
Values matched_spectrum(const std::vector<Record>& components, PairMeasure measure, Values periods,
                        const Fineness& fineness) {
  periods.insert(periods.begin(), 0);
  if (components.size() == 2 && measure == PairMeasure::rotd100)
    return largest_pseudo_accelerations({components[0], components[1]}, periods, fineness.directions,
                                        fineness.tolerance);
  Values values = pseudo_accelerations(components[0], periods, fineness.tolerance);
  if (components.size() == 1) return values;
  const Values other = pseudo_accelerations(components[1], periods, fineness.tolerance);
  for (std::size_t p = 0; p < values.size(); ++p)
    values[p] = measure == PairMeasure::mean ? (values[p] + other[p]) / 2 : std::sqrt(values[p] * other[p]);
  return values;
}

bool checks_pga(const SuiteRequest& request) {
  return request.rule.needs_pga && request.target.periods.from == 0;
}

/// Records are loaded a few at a time and in order, which suits an archive.
std::vector<Candidate> measure_all(const RecordSet& records, std::vector<SuiteMember>& members,
                                   const SuiteRequest& request, const Values& periods,
                                   const Fineness& fineness) {
  constexpr std::size_t batch = 16;
  std::vector<Candidate> candidates(members.size());
  for (std::size_t first = 0; first < members.size(); first += batch)
    tbb::parallel_for(first, std::min(first + batch, members.size()), [&](std::size_t i) {
      const Values spectrum =
          matched_spectrum(components_of(records, members[i]), request.measure, periods, fineness);
      candidates[i].pga_share = checks_pga(request) ? spectrum[0] / request.target.acceleration(0) : HUGE_VAL;
      for (std::size_t p = 0; p < periods.size(); ++p)
        candidates[i].shares.push_back(spectrum[p + 1] / request.target.acceleration(periods[p]));
    });
  return candidates;
}

/// Numbers the earthquakes. A recording whose earthquake is not known counts as one of its own.
Positions number_events(const RecordSet& records, const std::vector<SuiteMember>& members) {
  std::map<std::string, std::size_t> numbers;
  Positions events;
  for (const SuiteMember& member : members) {
    const std::string& event = member.metadata.event;
    events.push_back(
        numbers
            .try_emplace(event.empty() ? "\n" + records.index()[member.positions[0]].group : event,
                         numbers.size())
            .first->second);
  }
  return events;
}

void require_enough(const Positions& events, const SuiteRequest& request) {
  const std::string thing = request.pairs ? "pair" : "record";
  if (events.size() < request.count)
    throw InputError(
        fmt::format("too few records: {} are wanted, but there {} only {}; add records, or lower {}",
                    request.count, events.size() == 1 ? "is" : "are",
                    readable_count(events.size(), "different " + thing), mention::option("count")));
  Positions taken(events.size());
  const auto allowed = static_cast<std::size_t>(std::ranges::count_if(events, [&](std::size_t event) {
    return taken[event]++ < request.most_per_event.value_or(request.count);
  }));
  if (allowed < request.count)
    throw InputError(
        fmt::format("too few records: {} are wanted, but with at most {} from one earthquake there are only "
                    "{}; add records of other earthquakes, or raise {}",
                    request.count, request.most_per_event.value_or(0), readable_count(allowed, thing),
                    mention::option("max_per_event")));
}

/// The mean scaled spectrum of the first components, over that of all the components.
Values first_direction_shares(const RecordSet& records, const ScaledSuite& suite) {
  std::array sums{Values(suite.periods.size()), Values(suite.periods.size())};
  for (const SuiteMember& member : suite.members)
    for (std::size_t c = 0; c < sums.size(); ++c) {
      const Values spectrum =
          pseudo_accelerations(*records.load(member.positions[c]), suite.periods, judging.tolerance);
      for (std::size_t p = 0; p < spectrum.size(); ++p) sums[c][p] += member.factor * spectrum[p];
    }
  for (std::size_t p = 0; p < suite.periods.size(); ++p) sums[0][p] /= (sums[0][p] + sums[1][p]) / 2;
  return sums[0];
}

}  // namespace scaled_suite
}  // namespace

bool ScaledSuite::met() const {
  return std::ranges::all_of(checks, [](const RuleCheck& check) { return check.met || check.advisory; });
}

void validate(const SuiteRequest& request) {
  const auto& [shortest, longest] = request.periods;
  if (!(shortest >= 0.002 && shortest <= longest && longest <= 50))
    throw InputError(fmt::format("the periods run from {:g} to {:g} s; they must rise, within 0.002 to 50 s",
                                 shortest, longest));
  const Interval& covered = request.target.periods;
  if (!covered.contains(shortest) || !covered.contains(longest))
    throw InputError(request.target.title,
                     fmt::format("the target covers {:g} to {:g} s, but the periods run from {:g} to {:g} s; "
                                 "extend the target, or narrow {}",
                                 covered.from, covered.to, shortest, longest, mention::option("periods")));
  if (request.count == 0 || request.most_per_event == 0)
    throw InputError(fmt::format("{} and {} must be 1 or more", mention::option("count"),
                                 mention::option("max_per_event")));
  if (!(request.factors.from >= 1e-4 && request.factors.from <= request.factors.to &&
        request.factors.to <= 1e4))
    throw InputError(
        fmt::format("the factors are limited to {:g} to {:g}; {} must not exceed {}, and both must lie from "
                    "0.0001 to 10000",
                    request.factors.from, request.factors.to, mention::option("min_scale"),
                    mention::option("max_scale")));
}

ScaledSuite choose_suite(const RecordSet& records, const SuiteRequest& request, const Warn& warn) {
  using namespace scaled_suite;
  validate(request);
  OmittedRecords omitted;
  std::vector<SuiteMember> all = list_candidates(records, request, warn, omitted);
  const Positions events = number_events(records, all);
  require_enough(events, request);
  const Values coarse = spread_periods(request.periods, screening.period_ratio);
  std::vector<Candidate> candidates = measure_all(records, all, request, coarse, screening);
  for (std::size_t i = 0; i < all.size(); ++i) candidates[i].event = events[i];
  const SuiteLimits limits{request.count, request.most_per_event.value_or(request.count), request.factors};

  ScaledSuite suite{
      .request = request, .candidates = all.size(), .omitted = omitted, .periods = judged_periods(request)};
  for (const std::size_t i : search_suite(candidates, request.rule, limits)) suite.members.push_back(all[i]);
  const std::vector<Candidate> chosen = measure_all(records, suite.members, request, suite.periods, judging);
  const Values factors = suite_factors(chosen, request.rule, request.factors);
  for (const double period : suite.periods) suite.target.push_back(request.target.acceleration(period));
  suite.mean.resize(suite.periods.size());
  SuiteMeasures measures;
  for (std::size_t m = 0; m < chosen.size(); ++m) {
    SuiteMember& member = suite.members[m];
    member.factor = factors[m];
    for (std::size_t p = 0; p < suite.periods.size(); ++p) {
      member.spectrum.push_back(member.factor * chosen[m].shares[p] * suite.target[p]);
      suite.mean[p] += member.spectrum[p] / static_cast<double>(chosen.size());
    }
    if (checks_pga(request))
      measures.pga_share = measures.pga_share.value_or(0) +
                           member.factor * chosen[m].pga_share / static_cast<double>(chosen.size());
  }
  if (request.pairs && request.rule.direction_bias > 0)
    measures.first_direction = first_direction_shares(records, suite);
  check_suite(suite, measures);
  constexpr double screening_error = 0.01;
  suite.out_of_reach = periods_outside(coarse, highest_shares(candidates, limits),
                                       {request.rule.mean_share.from * (1 - screening_error), HUGE_VAL});
  return suite;
}

}  // namespace eccentra
