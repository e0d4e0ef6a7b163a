#include "engine/calibration/formula_calibration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "engine/calibration/cheapest_cover.hpp"
#include "engine/calibration/edge_demands.hpp"
#include "records/text/numbers.hpp"

namespace eccentra {
namespace {
namespace calibrating {

constexpr std::size_t most_formula_names = 8;
constexpr double most_errors_added = 32;

RuleTrial trial_of(std::vector<double> values, std::span<const double> given,
                   std::span<const double> needed) {
  RuleTrial trial{std::move(values),
                  std::reduce(given.begin(), given.end()) / static_cast<double>(given.size()), 0, false,
                  given.size()};
  for (std::size_t i = 0; i < given.size(); ++i) {
    const double ratio = given[i] > 0 ? needed[i] / given[i] : HUGE_VAL;
    trial.worst = std::max(trial.worst, ratio);
    trial.unsafe_points += is_unsafe(ratio) ? 1 : 0;
  }
  trial.safe = trial.unsafe_points == 0;
  return trial;
}

std::vector<double> raised(std::vector<double> needed, const std::vector<double>& errors, double times) {
  for (std::size_t i = 0; i < errors.size(); ++i) needed[i] += times * errors[i];
  return needed;
}

/// One formula against one set of points.
class Fitter {
 public:
  Fitter(const std::string& formula, const FreeNames& free, Edge edge, const EdgeDemands& demands)
      : formula_(formula),
        free_(free),
        edge_(edge),
        demands_(demands),
        cover_(free.size(), [this](const CheapestCover::Point& point) { return given(values_at(point)); }) {}

  Formula formula(std::span<const double> values) const {
    return Formula(with_values(formula_, free_, values));
  }
  Provision provision(std::span<const double> values) const { return provision_from(formula(values), edge_); }

  RuleTrial judged(const std::vector<double>& values, std::span<const double> needed) const {
    return trial_of(values, demands_.given(formula(values)), needed);
  }

  /// The first answer is searched for widely, and later ones from it.
  RuleTrial cheapest(std::span<const double> needed) {
    const auto point = cover_.solve(needed, first_);
    if (!point) demands_.given(formula(middles(free_)));  // which says where it is not finite
    if (!first_) first_ = point;
    return judged(values_at(point.value()), needed);
  }

  /// The same with few digits, if that leaves it safe.
  RuleTrial cheapest_rounded(std::span<const double> needed) {
    RuleTrial exact = cheapest(needed);
    for (int digits = 6; exact.safe && digits <= 12; digits += 3)
      if (std::optional<RuleTrial> found = rounded(exact.values, digits, needed)) return *found;
    return exact;
  }

 private:
  std::vector<double> values_at(std::vector<double> point) const {
    for (std::size_t k = 0; k < point.size(); ++k) point[k] = free_[k].at(point[k]);
    return point;
  }

  std::optional<std::vector<double>> given(std::span<const double> values) const {
    try {
      return demands_.given(formula(values));
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  /// The cheapest safe way of rounding each value up or down.
  std::optional<RuleTrial> rounded(const std::vector<double>& exact, int digits,
                                   std::span<const double> needed) const {
    std::optional<RuleTrial> best;
    for (std::size_t corner = 0; corner < std::size_t{1} << exact.size(); ++corner) {
      std::vector<double> values = exact;
      for (std::size_t k = 0; k < values.size(); ++k) {
        const auto [from, to] = free_[k].range;
        const double size = std::max(std::abs(values[k]), 1e-3 * (to - from));
        const double unit = std::pow(10, std::floor(std::log10(size)) + 1 - digits);
        const double steps =
            (corner >> k) % 2 == 1 ? std::ceil(values[k] / unit) : std::floor(values[k] / unit);
        values[k] = std::clamp(steps == 0 ? 0 : round_to_digits(steps * unit, digits + 1), from, to);
      }
      const auto own = given(values);
      if (!own) continue;
      if (const RuleTrial trial = trial_of(values, *own, needed);
          trial.safe && (!best || trial.cost < best->cost))
        best = trial;
    }
    return best;
  }

  const std::string& formula_;
  const FreeNames& free_;
  Edge edge_;
  const EdgeDemands& demands_;
  CheapestCover cover_;
  std::optional<CheapestCover::Point> first_;
};

/// Puts the real verdict on the best values into the calibration.
/// @return Why no formula could pass it, if that is so.
std::string settle(Calibration& found, const RuleTrial& trial, const Fitter& fitter,
                   const EdgeDemands& demands) {
  found.rule = {fitter.provision(trial.values)};
  const std::vector<CoveredVerdict> verdicts = demands.verdicts(found.rule);
  found.best = {trial.values, trial.cost, 0, true};
  found.basis = verdicts.front().basis;
  found.coverage.clear();
  std::size_t lost = 0;
  for (const CoveredVerdict& verdict : verdicts) {
    found.best.worst = std::fmax(found.best.worst, verdict.worst_displacement.displacement_ratio);
    found.best.points += verdict.points;
    found.best.unsafe_points += verdict.unsafe_points;
    found.best.safe = found.best.safe && verdict.safe();
    lost += verdict.collapsing_points + verdict.coverage.buildings.count(Omission::undecided);
    found.coverage.push_back(verdict.coverage);
  }
  found.interval = demands.interval(found.rule, verdicts);
  if (found.settings.across_interval && found.interval) {
    found.best.worst = found.interval->ratio.to;
    found.best.safe = found.best.safe && !is_unsafe(found.best.worst);
  }
  return lost == 0 ? ""
                   : fmt::format(
                         "At {} of them a building collapses or cannot be judged, which no formula mends; "
                         "select the others",
                         lost);
}

/// Raises every demand by the least multiple of its standard error that lets the verdict hold.
/// @return That multiple.
double widen(Calibration& found, Fitter& fitter, const EdgeDemands& demands,
             const std::vector<double>& errors) {
  Interval times{0, HUGE_VAL};
  while (!found.best.safe ? times.from < most_errors_added
                          : times.to - times.from > 0.01 * times.to && times.to < HUGE_VAL) {
    const double next = times.to < HUGE_VAL ? (times.from + times.to) / 2 : std::max(2 * times.from, 1.0);
    Calibration tried = found;
    settle(tried, fitter.cheapest_rounded(raised(demands.needed(), errors, next)), fitter, demands);
    (tried.best.safe ? times.to : times.from) = next;
    if (tried.best.safe ? !found.best.safe || tried.best.cost < found.best.cost
                        : !found.best.safe && tried.best.worst < found.best.worst)
      found = std::move(tried);
    if (times.to < 0.01) break;
  }
  return times.to < HUGE_VAL ? times.to : 0;
}

}  // namespace calibrating
}  // namespace

Calibration calibrate_formula(const Results& results, const Selection& selection, const SampleKind& kind,
                              const std::string& formula, const CheckSettings& check,
                              const CalibrationSettings& settings) {
  using namespace calibrating;
  validate(settings.free, {formula}, most_formula_names);
  validate_sigmas(check.sigmas);
  const std::vector<RecordInfo>& records = results.header().records;
  require_interval(settings, plan_resampling(records, selection, check.bootstrap, check.confidence));
  const auto folds = deal_folds(records, selection, check.bootstrap, settings.folds);
  const Formula form(with_values(formula, settings.free, middles(settings.free)));
  const EdgeDemands demands(results, selection, kind, form, check);
  const std::vector<double>& needed = demands.needed();
  if (needed.empty()) {
    demands.verdicts(provision_from(form, kind.edge));  // which may know a graver cause
    throw InputError(
        "there is nothing to judge: the selection has no building that twists and has two samples");
  }

  Fitter fitter(formula, settings.free, kind.edge, demands);
  Calibration found{settings};
  const RuleTrial plain = fitter.cheapest_rounded(needed);
  const std::string cause = settle(found, plain, fitter, demands);
  if (!plain.safe || !cause.empty()) refuse_range(found, cause);
  const std::vector<double> errors = settings.across_interval ? demands.errors() : std::vector<double>();
  const double times = settings.across_interval ? widen(found, fitter, demands, errors) : 0;
  if (!found.best.safe) refuse_range(found);

  // Each fold is counted twice: first all but its records, and then those alone.
  const Recordings units = drawn_units(records, selection, check.bootstrap);
  const auto parts = demands.needed_with(2 * folds.size(), [&](std::size_t part, std::span<double> counts) {
    std::ranges::fill(counts, part % 2 == 0 ? 1 : 0);
    for (const std::size_t record : folds[part / 2]) counts[units.of_record[record]] = part % 2 == 0 ? 0 : 1;
  });
  found.by_earthquake = draws_earthquakes(records, selection, check.bootstrap);
  const std::size_t each = found.basis.samples / selection.records.size();
  for (std::size_t f = 0; f < folds.size(); ++f) {
    HeldOut& held = found.held_out.emplace_back(HeldOut{fold_names(records, folds[f], found.by_earthquake)});
    if (std::min(folds[f].size(), selection.records.size() - folds[f].size()) * each < 2) continue;
    if (const RuleTrial fitted = fitter.cheapest(raised(parts[2 * f], errors, times)); fitted.safe)
      held.trial = fitter.judged(fitted.values, parts[2 * f + 1]);
  }

  for (const double share : {0.9, 0.95, 1.0, 1.05, 1.1, 1.2, 1.3}) {
    std::vector<double> other = needed;
    for (double& need : other) need /= share;
    found.others.push_back(fitter.judged(fitter.cheapest(other).values, needed));
  }
  found.codes_with_accidental = check.accidental || has_accidental_causes(found.basis);
  for (const Design& code : settings.beside) {
    if (!code.governs(kind.edge)) continue;
    RuleTrial trial = trial_of({}, demands.given(code, found.codes_with_accidental), needed);
    if (code.uses_period() != form.uses_period()) {  // it is then judged on other samples
      trial = {{}, trial.cost, 0};
      for (const CoveredVerdict& verdict : demands.verdicts(code, true)) {
        trial.worst = std::fmax(trial.worst, verdict.worst_displacement.displacement_ratio);
        trial.points += verdict.points;
        trial.unsafe_points += verdict.unsafe_points;
      }
      trial.safe = trial.unsafe_points == 0;
    }
    found.codes.push_back({code, trial});
  }
  return found;
}

}  // namespace eccentra
