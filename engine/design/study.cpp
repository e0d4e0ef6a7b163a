#include "engine/design/study.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <numbers>

namespace eccentra {
namespace {

constexpr std::size_t most_spectra_drawn = 60;

std::size_t map_block_size(std::size_t cells) { return (cells + most_map_cells - 1) / most_map_cells; }

std::vector<double> block_middles(const std::vector<double>& values) {
  const std::size_t block = map_block_size(values.size());
  std::vector<double> middles;
  for (std::size_t first = 0; first < values.size(); first += block)
    middles.push_back((values[first] + values[std::min(first + block, values.size()) - 1]) / 2);
  return middles;
}

/// @param summary  That of the governing cases.
std::vector<JudgedProvision> judge_all(const StudySettings& settings, const Samples& samples,
                                       const Summary& summary) {
  const auto brief = [](CoveredVerdict verdict) {
    verdict.displacement_ratio = std::vector<double>();
    verdict.regions = std::vector<UnsafeRegion>();
    return verdict;
  };
  const std::vector<Summary> several =
      samples.cases().size() > 1 ? summarise_cases(samples) : std::vector<Summary>();
  const std::span<const Summary> cases = several.empty() ? std::span(&summary, 1) : several;
  const double added =
      added_accidental({.model_options = samples.results().header().model_options, .cases = samples.cases()});
  std::vector<JudgedProvision> judged;
  for (const Provision& provision : settings.provisions) {
    if (!provision.governs(summary.edge)) continue;
    const double sigmas = settings.fit.sigmas;
    CoveredVerdict accidental = brief(judge(provision, samples, {sigmas, added}, cases));
    CoveredVerdict plain = judge(provision, samples, {sigmas}, cases);
    PlaneMap map = coarsened(summary.plane, plain.displacement_ratio);
    judged.push_back({provision, brief(std::move(plain)), std::move(accidental), std::move(map)});
  }
  return judged;
}

Summary featured_part(const Summary& whole) {
  Summary part{.plane = {{}, whole.plane.frequency_ratio}, .edge = whole.edge};
  const std::size_t columns = whole.plane.columns();
  for (const std::size_t row : featured_rows(whole.plane)) {
    part.plane.eccentricity.push_back(whole.plane.eccentricity[row]);
    for (const auto statistic : {&Summary::mean, &Summary::sigma, &Summary::minimum, &Summary::maximum}) {
      const auto cells = std::span(whole.*statistic).subspan(row * columns, columns);
      (part.*statistic).insert((part.*statistic).end(), cells.begin(), cells.end());
    }
  }
  return part;
}

StiffEdgeStudy study_stiff_edge(const Samples& samples, const StudySettings& settings) {
  const Samples governing = in_governing_cases(samples, settings.fit.sigmas);
  const Summary summary = summarise_sparse(governing);
  StiffEdgeStudy study{.plane = summary.plane, .featured = featured_part(summary)};
  study.envelope = envelope_of(summary.plane, summary.demands(settings.fit.sigmas), Edge::stiff);
  for (std::size_t row = 0; row < summary.plane.rows(); ++row)
    study.envelope_ratio.push_back(displacement_ratio(Edge::stiff, study.envelope.value[row],
                                                      governing.section(study.envelope.cell[row])));
  study.provisions = judge_all(settings, samples, summary);
  return study;
}

/// The flexible edge's envelope over all cases. It is NaN at an eccentricity where some building has fewer
/// than two survivors, since that one may well be the worst.
Envelope envelope_with_gaps(const Samples& samples, double sigmas) {
  std::vector<double> worst(samples.plane().cells(), -HUGE_VAL);
  for (std::size_t index = 0; index < samples.cases().size(); ++index) {
    const Summary summary = summarise_sparse(samples.in_case(index));
    for (std::size_t cell = 0; cell < worst.size(); ++cell)
      worst[cell] = summary.samples[cell] < 2 ? NAN : std::max(worst[cell], summary.demand(cell, sigmas));
  }
  return envelope_of(samples.plane(), worst, Edge::flexible);
}

std::vector<PeriodBand> study_period_bands(const Samples& samples, double sigmas) {
  const std::vector<double> periods = samples.periods();
  std::vector<PeriodBand> bands;
  std::size_t first = 0;
  for (const double limit : {0.5, 1.0, HUGE_VAL}) {
    std::size_t end = first;
    while (end < periods.size() && Interval{0, limit}.contains(periods[end])) ++end;
    const Samples band = samples.at_periods(first, end - first);
    if (end > first && band.size() > 1)
      bands.push_back({{periods[first], periods[end - 1]}, envelope_with_gaps(band, sigmas)});
    first = end;
  }
  return bands;
}

std::vector<double> pseudo_accelerations(const Results& results, const Selection& selection,
                                         std::size_t record) {
  const std::vector<double>& periods = results.header().grid.periods();
  const std::vector<double> stored = results.spectral_displacement(record);
  std::vector<double> spectrum;
  for (const std::size_t p : selection.periods())
    spectrum.push_back(std::pow(2 * std::numbers::pi / periods[p], 2) / gravity *
                       stored[selection.dampings().front() * periods.size() + p]);
  return spectrum;
}

SuiteSpectra study_spectra(const Results& results, const Selection& selection) {
  const std::size_t count = selection.records.size();
  const std::size_t stride = (count + most_spectra_drawn - 1) / most_spectra_drawn;
  SuiteSpectra spectra{.mean = std::vector<double>(selection.periods().size()),
                       .sigma = std::vector<double>(selection.periods().size())};
  const std::vector<double> weights = record_weights(results.header().records, selection);
  double total = 0;
  double squares = 0;
  for (std::size_t r = 0; r < count; ++r) {
    const double weight = weights[selection.records[r]];
    total += weight;
    squares += weight * weight;
    const std::vector<double> spectrum = pseudo_accelerations(results, selection, selection.records[r]);
    if (r % stride == 0)
      spectra.records.emplace_back(results.header().records[selection.records[r]].name, spectrum);
    for (std::size_t p = 0; p < spectrum.size(); ++p) {
      const double deviation = spectrum[p] - spectra.mean[p];
      spectra.mean[p] += weight * deviation / total;
      spectra.sigma[p] += weight * deviation * (spectrum[p] - spectra.mean[p]);
    }
  }
  for (double& sigma : spectra.sigma) sigma = count > 1 ? std::sqrt(sigma / (total - squares / total)) : NAN;
  return spectra;
}

Overlay study_overlay(const Results& results, Selection selection, std::size_t record, const Fit& fit) {
  selection.records = {record};
  const Samples samples(results, selection, {});
  return {results.header().records[record].name,
          cell_means(fit.governing.empty() ? samples : samples.in_cases(fit.governing)),
          pseudo_accelerations(results, selection, record)};
}

}  // namespace

PlaneMap coarsened(const Plane& plane, const std::vector<double>& values) {
  PlaneMap map{{block_middles(plane.eccentricity), block_middles(plane.frequency_ratio)}};
  map.values.assign(map.plane.cells(), NAN);
  const std::size_t height = map_block_size(plane.rows());
  const std::size_t width = map_block_size(plane.columns());
  for (std::size_t row = 0; row < plane.rows(); ++row)
    for (std::size_t column = 0; column < plane.columns(); ++column) {
      double& block = map.values[row / height * map.plane.columns() + column / width];
      block = std::fmax(block, values[row * plane.columns() + column]);
    }
  return map;
}

std::vector<std::size_t> nearest_positions(const std::vector<double>& values,
                                           const std::vector<double>& wanted) {
  std::vector<std::size_t> positions;
  for (const double target : wanted) {
    const auto distance = [&](double value) { return value > 0 ? std::abs(value - target) : HUGE_VAL; };
    const auto position =
        static_cast<std::size_t>(std::ranges::min_element(values, {}, distance) - values.begin());
    if (std::ranges::count(positions, position) == 0) positions.push_back(position);
  }
  return positions;
}

std::vector<std::size_t> featured_rows(const Plane& plane) {
  return nearest_positions(plane.eccentricity, {0.05, 0.1, 0.2, 0.4});
}

std::optional<std::size_t> find_el_centro(const std::vector<RecordInfo>& records) {
  for (std::size_t r = 0; r < records.size(); ++r) {
    std::string letters;
    for (const unsigned char letter : records[r].name)
      if (std::isalpha(letter) != 0) letters += static_cast<char>(std::tolower(letter));
    if (letters.find("elcentro") != std::string::npos) return r;
  }
  return std::nullopt;
}

std::optional<std::size_t> choose_overlay(const std::vector<RecordInfo>& records,
                                          const std::optional<std::string>& name) {
  if (!name) return find_el_centro(records);
  if (*name == "none") return std::nullopt;
  return find_one_record(records, *name);
}

Study make_study(const Results& results, const Selection& selection, const StudySettings& settings) {
  const Samples flexible(results, selection, {Edge::flexible, settings.pooling});
  require_two_samples(flexible);
  // What keeps little comes first, so that only one summary of the whole plane is held at a time.
  Study study{.bands = study_period_bands(flexible, settings.fit.sigmas),
              .spectra = study_spectra(results, selection)};
  if (EdgeReader(results).has(Edge::stiff))
    study.stiff = study_stiff_edge(Samples(results, selection, {Edge::stiff, settings.pooling}), settings);
  study.fit = fit_as_possible(flexible, settings.fit);
  study.provisions = judge_all(settings, flexible, study.fit.summary);
  if (settings.overlay) study.overlay = study_overlay(results, selection, *settings.overlay, study.fit);
  return study;
}

}  // namespace eccentra
