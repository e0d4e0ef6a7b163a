#include "engine/statistics/resampling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "records/text/strings.hpp"
#include "support/distributions.hpp"
#include "support/errors.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {

constexpr std::size_t fewest_resamples = 100;
constexpr std::size_t most_resamples = 100'000;
constexpr std::size_t few_units = 10;

/// How many equal earthquakes would say as much as these do (Kish's effective number), but at least two.
double effective_number(const Recordings& units, const Selection& selection,
                        const std::vector<double>& weights) {
  std::vector<double> shares(units.count);
  for (const std::size_t r : selection.records) shares[units.of_record[r]] += weights[r];
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  return std::max(2.0, total * total / std::inner_product(shares.begin(), shares.end(), shares.begin(), 0.0));
}

}  // namespace

bool Resampling::is_firm() const { return by_earthquake && units >= few_units; }

Interval Resampling::interval(std::vector<double> resampled, double estimate) const {
  const Interval central{percentile(resampled, 50 * (1 - confidence)),
                         percentile(resampled, 50 * (1 + confidence))};
  if (!by_earthquake) return central;
  const double arm = widening * std::max(estimate - central.from, central.to - estimate);
  return {estimate - arm, estimate + arm};
}

void validate_resampling(const BootstrapSettings& settings, double confidence) {
  const std::size_t resamples = settings.resamples;
  if (resamples != 0 && (resamples < fewest_resamples || resamples > most_resamples))
    throw InputError(fmt::format("resamples is {}; it must be from {} to {}, or 0 for no intervals",
                                 resamples, fewest_resamples, most_resamples));
  if (!(confidence > 0 && confidence < 1))
    throw InputError(
        fmt::format("confidence is {:g}; it must lie between 0 and 1, as 0.95 does", confidence));
}

std::optional<Resampling> plan_resampling(const SampleSet& samples, const BootstrapSettings& settings,
                                          double confidence) {
  return plan_resampling(samples.results().header().records, samples.selection(), settings, confidence);
}

std::optional<Resampling> plan_resampling(const std::vector<RecordInfo>& records, const Selection& selection,
                                          const BootstrapSettings& settings, double confidence) {
  validate_resampling(settings, confidence);
  const bool by_earthquake = draws_earthquakes(records, selection, settings);
  const Recordings units = drawn_units(records, selection, settings);
  if (settings.resamples == 0 || units.count < 2) return std::nullopt;
  Resampling plan{settings, confidence, by_earthquake, units.count};
  if (!by_earthquake) return plan;
  const double number = effective_number(units, selection, record_weights(records, selection));
  const double level = (1 + confidence) / 2;
  plan.widening =
      std::sqrt(number / (number - 1)) * student_quantile(level, number - 1) / normal_quantile(level);
  return plan;
}

void resample_worst(const SampleSet& samples, const Summary& summary, const Resampling& resampling,
                    const std::function<double(std::size_t, double, double)>& severity,
                    std::vector<double>& worst) {
  worst.resize(resampling.settings.resamples, -HUGE_VAL);
  bootstrap(samples, summary, resampling.settings, [&](auto r, auto first, auto mean, auto sigma) {
    for (std::size_t c = 0; c < mean.size(); ++c)
      worst[r] = std::max(worst[r], severity(first + c, mean[c], sigma[c]));
  });
}

std::vector<std::string> resampling_cautions(const Earthquakes& earthquakes,
                                             const std::optional<Resampling>& resampling) {
  std::vector<std::string> cautions;
  const double fair_share = 1 / static_cast<double>(earthquakes.count + earthquakes.records_without);
  if (!earthquakes.weighted_equally && earthquakes.largest_share >= std::max(0.2, 1.5 * fair_share) &&
      earthquakes.largest_share < 1)
    cautions.push_back(fmt::format(
        "One earthquake, {}, gives {:.0f}% of the records; --equal-events weights the earthquakes equally.",
        printable(earthquakes.largest), 100 * earthquakes.largest_share));
  if (!resampling) return cautions;
  if (earthquakes.records_without > 0) {
    cautions.push_back(fmt::format(
        "The earthquake is not known for {}, so those recordings count as independent. If several share an "
        "earthquake, the intervals may be far too narrow; a list of records can give each file its event.",
        earthquakes.count == 0 ? "any record" : readable_count(earthquakes.records_without, "record")));
  } else if (!resampling->by_earthquake && earthquakes.count > 0) {
    cautions.emplace_back(
        earthquakes.count == 1
            ? "All the records are of one earthquake, so the intervals hold for it alone. For earthquakes at "
              "large they may be far too narrow."
            : "Recordings of one earthquake count as independent, so the intervals may be far too narrow.");
  }
  if (resampling->units < few_units)
    cautions.push_back(
        fmt::format(resampling->by_earthquake
                        ? fmt::runtime("With only {} earthquakes, the intervals are rough.")
                        : fmt::runtime("With only {} recordings, the intervals tend to be too narrow."),
                    resampling->units));
  return cautions;
}

}  // namespace eccentra
