#pragma once

// Records chosen and scaled to a target spectrum under a code's rule.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/motions/record_groups.hpp"
#include "engine/motions/target.hpp"
#include "records/record_set.hpp"
#include "support/errors.hpp"

namespace eccentra {

struct SuiteRequest {
  TargetSpectrum target;
  ScalingRule rule;
  Interval periods;  ///< [s]
  std::size_t count = 0;
  bool pairs = false;
  PairMeasure measure = PairMeasure::mean;
  Interval factors;
  std::optional<std::size_t> most_per_event;
  std::vector<MetadataFilter> filters;
};

/// One record, or a pair with its components in the order in which an analysis takes them.
struct SuiteMember {
  std::string name;
  RecordMetadata metadata;
  std::vector<std::size_t> positions;  ///< In the set that it was chosen from.
  double factor = 1;
  std::vector<double> spectrum;  ///< Scaled [m/s^2].
};

struct RuleCheck {
  std::string rule;
  bool met = false;
  std::string found;
  std::vector<Interval> periods;  ///< Where it is not met.
  bool advisory = false;          ///< It does not count towards ScaledSuite::met().
};

/// The records of a set that were no candidates.
struct OmittedRecords {
  std::size_t not_selected = 0;
  std::size_t unpaired = 0;
  std::size_t repeated = 0;
};

struct ScaledSuite {
  SuiteRequest request;
  std::size_t candidates = 0;
  OmittedRecords omitted;
  std::vector<SuiteMember> members;
  std::vector<double> periods;  ///< [s]
  std::vector<double> target;   ///< [m/s^2]
  std::vector<double> mean;     ///< [m/s^2]
  std::vector<RuleCheck> checks;
  std::vector<Interval>
      out_of_reach;  ///< Periods at which no choice of records could reach the rule's floor.
  std::vector<std::string> unchecked;  ///< The rules that the target gives nothing to check by.
  std::vector<std::string> cautions;

  bool met() const;
};

/// @throws InputError if a limit is impossible, or the target does not cover the periods.
void validate(const SuiteRequest& request);

/// The outcome does not depend on the threads. Where no suite is found that meets the rule, it is the
/// nearest.
/// @throws InputError as validate() does, and if there are too few records.
ScaledSuite choose_suite(const RecordSet& records, const SuiteRequest& request, const Warn& warn);

}  // namespace eccentra
