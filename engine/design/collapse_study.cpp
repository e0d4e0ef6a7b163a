#include "engine/design/collapse_study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "engine/models/inelastic_variables.hpp"
#include "support/interrupt.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

constexpr std::size_t intensities_at_once = 1'000'000;
constexpr double noticeable_intensity_error = 0.05;

double mean_over_motions(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

Basis basis_of_motions(const CollapseReader& reader, const RecordDraws& draws) {
  const ResultsHeader& header = reader.results().header();
  const std::vector<std::size_t>& selected = reader.selection().records;
  const auto synthetic =
      std::ranges::count_if(selected, [&](std::size_t r) { return header.records[r].synthetic; });
  return {.records = selected.size(),
          .synthetic_records = static_cast<std::size_t>(synthetic),
          .recordings = group_recordings(header.records, selected).count,
          .samples = reader.motions(),
          .model = header.model,
          .earthquakes = draws.earthquakes,
          .condition = reader.selection().condition};
}

}  // namespace

Judgement judge_at_least(const Interval& range, double least) {
  if (Interval{least, HUGE_VAL}.contains(range.from)) return Judgement::met;
  return range.to < least ? Judgement::not_met : Judgement::unknown;
}

Interval BuildingFragility::firm_ratio() const {
  const Interval over = own.firm_median();
  const Interval under = symmetric.firm_median();
  return {over.from / under.to, over.to / under.from};
}

void require_no_statistic(Pooling pooling, double sigmas) {
  if (pooling != Pooling::pooled || sigmas != 1)
    throw InputError(
        fmt::format("a search for collapse is judged by median collapse intensities, with each period apart; "
                    "leave out {} and {}",
                    mention::option("sigmas"), mention::option("pooling")));
}

void in_batches(const CollapseReader& reader, const std::function<void(std::size_t, std::size_t)>& work) {
  const std::size_t slice = reader.buildings().slice_size();
  const std::size_t most = std::max<std::size_t>(1, intensities_at_once / reader.motions());
  for (std::size_t start = 0; start < reader.buildings().size(); start += slice)
    for (std::size_t done = 0; done < slice; done += most) {
      check_interrupt();
      work(start + done, std::min(most, slice - done));
    }
}

CollapseStudy study_collapse(const CollapseReader& reader, const FitSettings& settings,
                             const VisitBuilding& visit, bool archetypes) {
  const ResultsHeader& header = reader.results().header();
  const CollapseMeasures& measures = reader.measures();
  const RecordDraws draws =
      plan_draws(header.records, reader.selection(), settings.bootstrap, settings.confidence);
  CollapseStudy study{basis_of_motions(reader, draws),
                      reader.buildings(),
                      reader.angles(),
                      draws,
                      measures,
                      start_coverage(header, reader.selection(), [&](std::size_t axis, Role role) {
                        const bool apart =
                            std::ranges::count(reader.buildings().axes, header.grid.axes[axis].quantity,
                                               &Axis::quantity) > 0;
                        return role == Role::place || (!apart && reader.selection().axes[axis].size() > 1);
                      })};
  study.design = only_design(header, reader.selection());
  const std::size_t row_axis = find_axis(study.buildings, "eccentricity");
  const std::size_t column_axis = find_axis(study.buildings, "frequency_ratio");
  in_batches(reader, [&](std::size_t first, std::size_t count) {
    const auto own = reader.intensities(measures.own, first, count);
    const auto symmetric = reader.intensities(measures.symmetric, first, count);
    const auto strengths = reader.values(measures.strength, first, count);
    const auto errors = reader.values(estimate_variable, first, count);
    ResampledFragility reference;
    for (std::size_t b = 0; b < count; ++b) {
      if (b == 0 || symmetric[b] != symmetric[b - 1]) reference = fit_fragility(symmetric[b], draws);
      const ResampledFragility fitted = fit_fragility(own[b], draws);
      const std::vector<double> log_ratios = resampled_log_ratios(fitted, reference);
      BuildingFragility& building = study.fragilities.emplace_back();
      study.buildings.point(first + b, building.point);
      building.eccentricity = building.point[row_axis];
      building.frequency_ratio = building.point[column_axis];
      if (archetypes) building.archetype = reader.family().archetype(header.grid, reader.system(first + b));
      building.strength = mean_over_motions(strengths[b]);
      building.error = mean_over_motions(errors[b]);
      building.own = fitted.estimate;
      building.symmetric = reference.estimate;
      building.ratio_interval = log_interval(draws, log_ratios, building.ratio());
      if (visit) visit(first + b, building, log_ratios);
    }
  });
  return study;
}

Coverage fitted_coverage(const CollapseStudy& study) {
  Coverage coverage = study.coverage;
  for (const BuildingFragility& building : study.fragilities)
    coverage.buildings.settle(false, building.own.fit.has_value());
  return coverage;
}

std::vector<std::string> censoring_cautions(const CollapseStudy& study) {
  std::vector<std::string> cautions;
  const auto add = [&](const char* words, const auto& applies) {
    if (const auto count = std::ranges::count_if(study.fragilities, applies); count > 0)
      cautions.push_back(study.fragilities.size() == 1 ? fmt::format("For this building, {}", words)
                                                       : fmt::format("For {} of the {} buildings, {}", count,
                                                                     study.fragilities.size(), words));
  };
  const auto of_either = [](bool (*test)(const Fragility&)) {
    return [test](const BuildingFragility& one) { return test(one.own) || test(one.symmetric); };
  };
  if (study.basis.synthetic_records > 0)
    cautions.push_back(fmt::format("{} of the {} records are synthetic.", study.basis.synthetic_records,
                                   study.basis.records));
  add("fewer than two motions collapse it or its symmetric building. That one has no fit, and its median is "
      "only a bound. Search to a higher reduction, or add records.",
      of_either([](const Fragility& one) { return !one.fit; }));
  add("half of the motions or more do not collapse it or its symmetric building. That fit is an "
      "extrapolation (*), so verdicts use only the bound on its median. Search to a higher reduction.",
      of_either([](const Fragility& one) { return one.fit && one.extrapolated; }));
  add("a search of it or its symmetric building ended at an analysis that did not converge. The fit takes it "
      "to have stood until then, and so overrates it if it was about to fall (*). Verdicts allow for either.",
      of_either([](const Fragility& one) { return one.unconverged > 0; }));
  add("the collapse intensities are uncertain by more than 5% on average; error_estimate has each one's.",
      [](const BuildingFragility& one) { return one.error > noticeable_intensity_error; });
  if (study.basis.recordings < 2)
    cautions.emplace_back("There are no intervals, since a single recording cannot be resampled.");
  if (!study.measures.same_under_every_record)
    cautions.emplace_back(
        "Each record sets its own ratio of the strengths in the two directions, so these fits are not of one "
        "building. The axis cross_strength fixes that ratio.");
  return cautions;
}

}  // namespace eccentra
