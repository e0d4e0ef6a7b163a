#include "engine/design/collapse_check.hpp"

#include <algorithm>
#include <cmath>

#include "engine/design/allowance.hpp"

namespace eccentra {
namespace {

std::optional<VerdictInterval> loss_interval(const CollapseVerdict& verdict) {
  const RecordDraws& draws = verdict.study.draws;
  if (!verdict.worst || !draws.resampling) return std::nullopt;
  const Interval worst = verdict.study.fragilities[*verdict.worst].firm_ratio();
  const auto ratio = worst.from == worst.to ? log_interval(draws, verdict.resampled, worst.to) : std::nullopt;
  if (!ratio) return std::nullopt;
  const Judgement throughout = judge_at_least(*ratio, 1 - verdict.allowance);
  return VerdictInterval{*draws.resampling,
                         {1 - ratio->to, 1 - ratio->from},
                         throughout == (verdict.safe() ? Judgement::met : Judgement::not_met)};
}

}  // namespace

std::size_t CollapseVerdict::count(std::optional<Judgement> judgement) const {
  return static_cast<std::size_t>(std::ranges::count(judgements, judgement));
}

double CollapseVerdict::worst_loss() const {
  return worst ? 1 - study.fragilities[*worst].firm_ratio().to : NAN;
}

CollapseVerdict judge_collapse(const Results& results, const Selection& selection,
                               const CollapseSettings& settings) {
  const CollapseReader reader(results, selection, Motions::apart);
  CollapseVerdict verdict{.allowance = validated_allowance(settings.allowance)};
  const double least = 1 - verdict.allowance;
  double lowest_ratio = HUGE_VAL;
  std::vector<double>& lowest = verdict.resampled;
  const std::optional<Design> design = only_design(results.header(), selection);
  bool any_near = false;
  bool any_far_under = false;
  const auto judge = [&](std::size_t index, const BuildingFragility& building,
                         std::span<const double> log_ratios) {
    std::optional<Judgement>& judgement = verdict.judgements.emplace_back();
    verdict.cost.selected.add(building.strength);
    const Section section = reader.family().section(results.header().grid, reader.system(index));
    if (!settings.everywhere && !all_cover(design, settings.alongside, section, building.point[1])) return;
    const Interval ratio = building.firm_ratio();
    judgement = judge_at_least(ratio, least);
    verdict.cost.judged.add(building.strength);
    if (ratio.to < lowest_ratio) {
      lowest_ratio = ratio.to;
      verdict.worst = index;
    }
    const double error = std::isnan(building.error) ? reader.measures().tolerance : building.error;
    const Judgement surely = judge_at_least({ratio.from / (1 + error), ratio.to * (1 + error)}, least);
    any_near = any_near || surely != judgement;
    any_far_under = any_far_under || surely == Judgement::not_met;
    if (ratio.from != ratio.to) return;
    lowest.resize(log_ratios.size(), HUGE_VAL);
    for (std::size_t r = 0; r < lowest.size(); ++r)
      if (std::isnan(log_ratios[r]) || log_ratios[r] < lowest[r]) lowest[r] = log_ratios[r];
  };
  verdict.study = study_collapse(reader, settings.fit, judge, settings.archetypes);
  verdict.coverage = verdict.study.coverage;
  verdict.coverage.buildings.leave_out(Omission::out_of_range, verdict.count(std::nullopt));
  verdict.coverage.buildings.leave_out(Omission::undecided, verdict.count(Judgement::unknown));
  verdict.coverage.buildings.judged = verdict.points() - verdict.count(Judgement::unknown);
  verdict.within_tolerance = any_near && !any_far_under;
  verdict.interval = loss_interval(verdict);
  return verdict;
}

}  // namespace eccentra
