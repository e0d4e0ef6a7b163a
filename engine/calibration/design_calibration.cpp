#include "engine/calibration/design_calibration.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/calibration/trial_search.hpp"
#include "engine/design/allowance.hpp"
#include "engine/design/collapse_check.hpp"
#include "records/text/numbers.hpp"

namespace eccentra {
namespace {
namespace trying {

/// The rule of a fold is sought less finely.
constexpr int finest_fold_spacing = 4;

/// A verdict, whichever it is on.
struct Judged {
  RuleTrial trial{.cost = 0, .safe = true};
  Basis basis;
  std::vector<Coverage> coverage;
  std::optional<VerdictInterval> interval;
  std::size_t lost = 0;  ///< Points that collapse or are not known.

  void add(double worst, std::size_t points, std::size_t unsafe, const Coverage& own,
           const std::optional<VerdictInterval>& range) {
    trial.worst = std::fmax(trial.worst, worst);
    trial.points += points;
    trial.unsafe_points += unsafe;
    trial.safe = trial.safe && points > 0 && unsafe == 0;
    coverage.push_back(own);
    if (range && (!interval || range->ratio.to > interval->ratio.to)) interval = range;
  }
};

Judged judge_design(const Results& results, const Selection& selection, const DuctilitySettings& check,
                    bool across_interval) {
  Judged found;
  if (describe(results.header()).collapse) {
    const CollapseVerdict verdict =
        judge_collapse(results, selection,
                       {check.allowance,
                        check.everywhere,
                        {.bootstrap = check.bootstrap, .confidence = check.confidence},
                        {},
                        false});
    found.add(verdict.worst_loss(), verdict.points(), verdict.points() - verdict.count(Judgement::met),
              verdict.coverage, verdict.interval);
    found.trial.cost = verdict.cost.selected.mean();
    found.basis = verdict.study.basis;
    found.lost = verdict.count(Judgement::unknown);
  } else {
    for (const Selection& part : split_by_damping(selection)) {
      const DuctilityVerdict verdict = judge_ductility(results, part, check);
      const DuctilityFindings& all = verdict.overall;
      found.add(all.worst_ratio(), all.points, all.unsafe_points, verdict.coverage, verdict.interval);
      found.trial.cost = all.cost.selected.mean();
      found.basis = verdict.basis;
      found.lost += all.collapsing_points + all.unknown_points;
    }
  }
  if (!across_interval) return found;
  found.trial.safe = found.trial.safe && found.interval && found.interval->holds;
  if (found.interval) found.trial.worst = found.interval->ratio.to;
  return found;
}

/// Runs each point of the lattice once, and judges it on any records.
class Trials {
 public:
  Trials(const TrialRunner& runner, const FreeNames& free, DuctilitySettings check)
      : runner_(runner), free_(free), check_(std::move(check)) {}

  std::vector<double> values_at(const LatticePoint& point) const {
    std::vector<double> values(point.size());
    for (std::size_t k = 0; k < values.size(); ++k) {
      const double value = free_[k].at(static_cast<double>(point[k]) / lattice_steps);
      const double step = (free_[k].range.to - free_[k].range.from) / lattice_steps;
      if (point[k] % lattice_steps == 0 || std::abs(value) < step / 100) {
        values[k] = point[k] % lattice_steps == 0 ? value : 0;
      } else {  // with just the digits that tell it from its neighbours
        values[k] = round_to_digits(
            value, std::clamp(static_cast<int>(std::log10(std::abs(value) / step)) + 3, 2, 15));
      }
    }
    return values;
  }

  void run(std::vector<LatticePoint> points) {
    std::erase_if(points, [&](const LatticePoint& point) { return places_.contains(point); });
    if (points.empty()) return;
    std::vector<std::vector<double>> values(points.size());
    std::ranges::transform(points, values.begin(),
                           [&](const LatticePoint& point) { return values_at(point); });
    const std::shared_ptr<const Results> results = runner_.with_values(values);
    for (std::size_t p = 0; p < points.size(); ++p) places_[points[p]] = {results, p};
  }

  /// @param with_interval  Whether to find it although the verdict does not need it.
  Judged judge(const LatticePoint& point, const Selection& selection, bool across_interval,
               bool with_interval = false) const {
    const auto& [results, position] = places_.at(point);
    Judged found = judge_at(*results, position, selection, across_interval, with_interval);
    found.trial.values = values_at(point);
    return found;
  }

  Judged judge_at(const Results& results, std::size_t position, Selection selection, bool across_interval,
                  bool with_interval) const {
    const std::size_t axis = find_axis(results.header().grid, "design");
    selection.axes[axis] = {position};
    DuctilitySettings check = check_;
    if (!across_interval && !with_interval) check.bootstrap.resamples = 0;
    Judged found = judge_design(results, selection, check, across_interval);
    for (Coverage& coverage : found.coverage) {  // the other trials of its run are no buildings of this rule
      Tally& tally = coverage.buildings;
      const std::size_t others =
          tally.total() - tally.total() / results.header().grid.axes[axis].values.size();
      const std::size_t unselected = tally.count(Omission::not_selected) - others;
      tally.left_out.erase(Omission::not_selected);
      tally.leave_out(Omission::not_selected, unselected);
    }
    return found;
  }

  Design design(const LatticePoint& point) const {
    const auto& [results, position] = places_.at(point);
    return describe(results->header()).designs.at(position);
  }

  /// Every point that has been run so far, and more where that may find a cheaper.
  LatticeTrials search(const Selection& selection, bool across_interval, double limit, int finest) {
    const TryPoints try_points = [&](const std::vector<LatticePoint>& points) {
      run(points);
      std::vector<RuleTrial> found(points.size());
      std::ranges::transform(points, found.begin(), [&](const LatticePoint& point) {
        return judge(point, selection, across_interval).trial;
      });
      return found;
    };
    LatticeTrials trials;
    for (const auto& [point, place] : places_)
      trials.emplace(point, judge(point, selection, across_interval).trial);
    search_lattice(trials, free_.size(), limit, finest, try_points);
    return trials;
  }

 private:
  const TrialRunner& runner_;
  const FreeNames& free_;
  DuctilitySettings check_;
  std::map<LatticePoint, std::pair<std::shared_ptr<const Results>, std::size_t>> places_;
};

}  // namespace trying
}  // namespace

Calibration calibrate_design(const TrialRunner& runner, const ResultsHeader& header,
                             const Selection& selection, const DuctilitySettings& check,
                             const CalibrationSettings& settings) {
  using namespace trying;
  const bool collapse = describe(header).collapse.has_value();
  if (collapse) require_no_statistic(check.pooling, check.sigmas);
  validate_sigmas(check.sigmas);
  require_interval(settings, plan_resampling(header.records, selection, check.bootstrap, check.confidence));
  const auto folds = deal_folds(header.records, selection, check.bootstrap, settings.folds);
  Calibration found{settings, collapse ? DesignMeasure::collapse_intensity : DesignMeasure::ductility,
                    (collapse ? 0 : 1) + validated_allowance(check.allowance)};
  Trials trials(runner, settings.free, check);
  const auto settle = [&] {
    const LatticeTrials all = trials.search(selection, settings.across_interval, found.limit, 1);
    const LatticePoint& point = best_trial(all).first;
    Judged best = trials.judge(point, selection, settings.across_interval, true);
    found.rule = trials.design(point);
    found.best = best.trial;
    found.basis = std::move(best.basis);
    found.coverage = std::move(best.coverage);
    found.interval = best.interval;
    found.others.clear();
    for (const auto& [other, trial] : all) found.others.push_back(trial);
    if (found.best.points == 0)
      throw InputError("there is nothing to judge: no selected building twists and is in the rule's range");
    if (!found.best.safe)
      refuse_range(found,
                   best.lost == 0
                       ? ""
                       : fmt::format("At {} points a building collapses or cannot be judged", best.lost));
  };
  settle();

  found.by_earthquake = draws_earthquakes(header.records, selection, check.bootstrap);
  // A median needs two records, and a standard deviation two samples.
  const std::size_t each = collapse ? 1 : found.basis.samples / selection.records.size();
  for (const std::vector<std::size_t>& fold : folds) {
    HeldOut& held =
        found.held_out.emplace_back(HeldOut{fold_names(header.records, fold, found.by_earthquake)});
    Selection without = selection;
    std::erase_if(without.records,
                  [&](std::size_t record) { return std::ranges::binary_search(fold, record); });
    if (std::min(fold.size(), without.records.size()) * each < 2) continue;
    const LatticeTrials tried =
        trials.search(without, settings.across_interval, found.limit, finest_fold_spacing);
    Selection within = selection;
    within.records = fold;
    if (const auto& [point, fitted] = best_trial(tried); fitted.safe)
      held.trial = trials.judge(point, within, false).trial;
  }
  if (!folds.empty()) settle();  // one of their trials may be cheaper still

  if (settings.beside.empty()) return found;
  DuctilitySettings anywhere = check;
  anywhere.everywhere = true;
  const Trials codes(runner, settings.free, anywhere);
  const std::unique_ptr<Results> results = runner.with_provisions(settings.beside);
  for (std::size_t c = 0; c < settings.beside.size(); ++c)
    found.codes.push_back(
        {settings.beside[c], codes.judge_at(*results, c, selection, settings.across_interval, false).trial});
  return found;
}

}  // namespace eccentra
