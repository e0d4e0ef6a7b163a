#pragma once

// From resamples to an interval, and what a reader should know of it.

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/statistics/bootstrap.hpp"

namespace eccentra {

/// How the intervals of one selection are found.
struct Resampling {
  BootstrapSettings settings;
  double confidence = 0.95;
  bool by_earthquake = false;  ///< Or else by recording.
  std::size_t units = 0;       ///< The earthquakes or recordings that are drawn from.
  double widening = 1;         ///< For earthquakes, which are few and unequal.

  /// Whether enough whole earthquakes are drawn.
  bool is_firm() const;

  /// Recordings give the percentile interval. Earthquakes give one that is even about the estimate, with the
  /// percentile interval's longer arm, widened.
  Interval interval(std::vector<double> resampled, double estimate) const;
};

/// @throws InputError if a setting is out of range.
void validate_resampling(const BootstrapSettings& settings, double confidence);

/// Nothing if no resamples are wanted, or there is a single recording.
/// @throws InputError as validate_resampling() does.
std::optional<Resampling> plan_resampling(const SampleSet& samples, const BootstrapSettings& settings,
                                          double confidence);
std::optional<Resampling> plan_resampling(const std::vector<RecordInfo>& records, const Selection& selection,
                                          const BootstrapSettings& settings, double confidence);

/// Raises each resample's entry in `worst` to the largest `severity` among the cells. NaN is passed over.
/// Calls for the same records see the same draws, so several sets of cells can add to one `worst`.
void resample_worst(const SampleSet& samples, const Summary& summary, const Resampling& resampling,
                    const std::function<double(std::size_t cell, double mean, double sigma)>& severity,
                    std::vector<double>& worst);

/// The interval of a verdict's worst ratio, which is unsafe above 1.
struct VerdictInterval {
  Resampling resampling;
  Interval ratio;
  bool holds = false;  ///< The verdict is the same throughout.
};

/// What makes statistics of these records less sure than they seem, a sentence or two each.
std::vector<std::string> resampling_cautions(const Earthquakes& earthquakes,
                                             const std::optional<Resampling>& resampling);

}  // namespace eccentra
