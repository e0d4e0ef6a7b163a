#pragma once

// The cheapest values of a rule's free coefficients that pass a verdict.

#include "engine/calibration/free_names.hpp"
#include "engine/design/side_by_side.hpp"

namespace eccentra {

struct CalibrationSettings {
  FreeNames free;
  bool across_interval = false;  ///< The verdict must hold throughout its interval.
  std::size_t folds = 5;         ///< How many sets of earthquakes are left out in turn; 0 for none.
  std::vector<Design> beside;    ///< Provisions to judge on the same buildings.
};

/// One rule, judged.
struct RuleTrial {
  std::vector<double> values;
  /// The mean strength over the symmetric building's: of the whole, or for a formula of the edge's elements.
  double cost = NAN;
  /// The worst ratio to what is allowed for, or the worst loss of collapse intensity. If the verdict must
  /// hold across its interval, it is the end of that.
  double worst = NAN;
  bool safe = false;
  std::size_t points = 0;
  std::size_t unsafe_points = 0;
};

/// The rule found without some earthquakes, judged on those alone.
struct HeldOut {
  std::vector<std::string> names;
  std::optional<RuleTrial> trial;  ///< Absent if no rule passed without them, or they are too few to judge.
};

struct JudgedCode {
  Design provision;
  RuleTrial trial;  ///< Also outside its range.
};

struct Calibration {
  CalibrationSettings settings;
  DesignMeasure measure = DesignMeasure::displacement;
  double limit = 1;  ///< The most that `worst` may be.
  Design rule;
  RuleTrial best;
  Basis basis;
  std::vector<Coverage> coverage;  ///< Of each damping ratio that is judged apart.
  std::optional<VerdictInterval> interval;
  std::vector<HeldOut> held_out;
  bool by_earthquake = true;      ///< Or else recordings were left out.
  std::vector<RuleTrial> others;  ///< Of the same form: those tried, or the cheapest at other limits.
  std::vector<JudgedCode> codes;
  bool codes_with_accidental = true;
};

/// Deals the earthquakes, or else the recordings, into folds of like size.
/// @return Each fold's records, by position in the header; none unless there can be two.
std::vector<std::vector<std::size_t>> deal_folds(const std::vector<RecordInfo>& records,
                                                 const Selection& selection,
                                                 const BootstrapSettings& settings, std::size_t folds);

/// The earthquakes of some records, or their recordings where those are not known.
std::vector<std::string> fold_names(const std::vector<RecordInfo>& records,
                                    const std::vector<std::size_t>& fold, bool by_earthquake);

/// @param cause  What keeps the best from being safe, if it is not its `worst`.
/// @throws InputError, always, with the best that was found.
[[noreturn]] void refuse_range(const Calibration& calibration, const std::string& cause = "");

/// @throws InputError if the settings ask for an interval that there cannot be.
void require_interval(const CalibrationSettings& settings, const std::optional<Resampling>& resampling);

}  // namespace eccentra
