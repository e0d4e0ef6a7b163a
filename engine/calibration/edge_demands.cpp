#include "engine/calibration/edge_demands.hpp"

#include <algorithm>
#include <cmath>

#include <map>
#include "support/interrupt.hpp"

namespace eccentra {

EdgeDemands::EdgeDemands(const Results& results, const Selection& selection, const SampleKind& kind,
                         const Formula& form, const CheckSettings& settings)
    : edge_(kind.edge), settings_(settings) {
  const Provision any =
      provision_from(Formula(form.uses_period() ? "0*T" : "0"), edge_);  // it is finite everywhere
  std::map<std::vector<double>, std::size_t> known;
  for (const Selection& part : split_by_damping(selection)) {
    AtDamping& own = dampings_.emplace_back(AtDamping{{results, part, kind}});
    require_two_samples(own.samples);
    own.sets = judged_sets(any, own.samples);
    for (const Samples& set : own.sets) {
      check_interrupt();
      const Summary& summary = own.summaries.emplace_back(summarise_sparse(set));
      const std::vector<double> provided = provided_eccentricities(any, set, settings);
      const double period = set.periods().front();
      std::vector<std::size_t>& points = own.points.emplace_back(provided.size(), SIZE_MAX);
      for (std::size_t cell = 0; cell < provided.size(); ++cell) {
        if (std::isnan(provided[cell]) || std::isnan(summary.sigma[cell])) continue;
        points[cell] = buildings_.size();
        buildings_.push_back(building_at(set, cell, period));
        gains_.push_back(severe_sign(edge_) / edge_lever(edge_, buildings_.back().storey()));
        alike_.push_back(known.try_emplace(form.inputs(buildings_.back()), points[cell]).first->second);
        needed_.push_back(need_at(points[cell], summary.mean[cell], summary.sigma[cell]));
      }
    }
  }
}

double EdgeDemands::need_at(std::size_t point, double mean, double sigma) const {
  constexpr double least = 1e-6;  // only a demand that is given accidental eccentricity the other way is less
  const double demand =
      mean + severe_sign(edge_) * settings_.sigmas * sigma + accidental_demand(edge_, settings_);
  return std::max(displacement_ratio(edge_, demand, buildings_[point].section.value()), least);
}

void EdgeDemands::resample(const BootstrapSettings& settings, const CountUnits& count_units,
                           const std::function<void(std::size_t, std::size_t, double)>& visit) const {
  for (const AtDamping& own : dampings_)
    for (std::size_t s = 0; s < own.sets.size(); ++s)
      recount(own.sets[s], own.summaries[s], settings, count_units,
              [&](auto r, auto first, auto mean, auto sigma) {
                for (std::size_t c = 0; c < mean.size(); ++c)
                  if (const std::size_t point = own.points[s][first + c]; point != SIZE_MAX)
                    visit(r, point, need_at(point, mean[c], sigma[c]));
              });
}

std::vector<std::vector<double>> EdgeDemands::needed_with(std::size_t counts,
                                                          const CountUnits& count_units) const {
  BootstrapSettings settings = settings_.bootstrap;
  settings.resamples = counts;
  std::vector<std::vector<double>> found(counts, needed_);
  if (counts > 0)
    resample(settings, count_units,
             [&](std::size_t r, std::size_t point, double needed) { found[r][point] = needed; });
  return found;
}

std::vector<double> EdgeDemands::errors() const {
  const BootstrapSettings& settings = settings_.bootstrap;
  std::vector<double> found(needed_.size());
  resample(
      settings, [&](std::size_t r, std::span<double> counts) { draw_units(settings.seed, r, counts); },
      [&](std::size_t, std::size_t point, double needed) {
        found[point] += std::pow(needed - needed_[point], 2);
      });
  for (double& error : found) error = std::sqrt(error / static_cast<double>(settings.resamples));
  return found;
}

std::vector<double> EdgeDemands::given(const Provision& provision, bool with_accidental) const {
  std::vector<double> found(buildings_.size());
  std::ranges::transform(buildings_, found.begin(), [&](const BuildingPoint& building) {
    return displacement_ratio(edge_, design_eccentricity(provision, edge_, building, with_accidental),
                              building.section.value());
  });
  return found;
}

std::vector<double> EdgeDemands::given(const Formula& formula) const {
  std::vector<double> found(buildings_.size());
  for (std::size_t i = 0; i < found.size(); ++i)
    found[i] = alike_[i] == i ? formula(buildings_[i]) : found[alike_[i]];
  for (std::size_t i = 0; i < found.size(); ++i) {
    const double ratio = 1 + gains_[i] * found[i];
    found[i] = edge_ == Edge::stiff ? std::abs(ratio) : ratio;  // as design_eccentricity() has it
  }
  return found;
}

std::vector<CoveredVerdict> EdgeDemands::verdicts(const Provision& provision, bool everywhere) const {
  CheckSettings settings = settings_;
  settings.everywhere = everywhere;
  std::vector<CoveredVerdict> found;
  found.reserve(dampings_.size());
  for (const AtDamping& own : dampings_)
    found.push_back(judge(provision, own.samples, settings, own.summaries));
  return found;
}

std::optional<VerdictInterval> EdgeDemands::interval(const Provision& provision,
                                                     const std::vector<CoveredVerdict>& verdicts) const {
  std::optional<VerdictInterval> highest;
  for (std::size_t d = 0; d < dampings_.size(); ++d) {
    const auto own = verdict_interval(provision, dampings_[d].samples, verdicts[d], dampings_[d].summaries);
    if (own && (!highest || own->ratio.to > highest->ratio.to)) highest = own;
  }
  return highest;
}

}  // namespace eccentra
