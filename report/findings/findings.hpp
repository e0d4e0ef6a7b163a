#pragma once

// What `fit`, `fragility` and `check` answer, on the command line and in Python.

#include <filesystem>
#include <string>

#include "engine/design/check.hpp"
#include "engine/design/collapse_check.hpp"
#include "engine/design/ductility.hpp"
#include "engine/design/margin.hpp"
#include "engine/design/procedure.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// The groups of a selection that have the two samples which a standard deviation needs, and the others'
/// names.
struct UsableGroups {
  std::vector<RecordGroup> usable;
  std::vector<std::string> left_out;
};

/// @param by_period  Whether each record gives only one sample.
/// @throws InputError if none has.
UsableGroups usable_groups(const Selection& selection, bool by_period);
std::string left_out_text(const std::vector<std::string>& groups);

/// Of every selected damping ratio and every group of records, each treated apart.
struct Findings {
  std::string json;
  std::string text;
  bool safe = true;
};

/// @throws InputError as fit_envelope() does.
Findings fit_findings(const Results& results, const Selection& selection, const SampleKind& kind,
                      const FitSettings& settings);

/// The fragilities of a search for collapse, with FEMA P695's margin if anything of it is asked for. They are
/// then safe only if that is acceptable.
/// @param load_record  As judge_margins() takes it.
/// @throws InputError as CollapseReader, study_collapse() and judge_margins() do.
Findings fragility_findings(const Results& results, const Selection& selection, const FitSettings& settings,
                            const MarginRequest& margin = {}, const LoadRecord& load_record = {});

/// The design rule of the fit at the flexible edge.
DesignRule rule_from_results(const Results& results, const Selection& selection, Pooling pooling,
                             double sigmas, const Warn& warn);

/// What a user asked `check` for.
struct CheckRequest {
  std::optional<Formula> formula;
  std::optional<std::string> provision;
  std::vector<std::filesystem::path> provision_files;
  SampleKind kind;
  CheckSettings settings;
  std::optional<double> allowance;  ///< For the campaign's own design.
  LoadRecord load_record;           ///< The same.
};

/// Judges the formula or the provision, or with neither the campaign's own design: by its collapse intensity
/// in a search for collapse, and otherwise by its ductility.
/// @throws InputError if the request does not suit the results, or there is no building to judge.
Findings check_results(const Results& results, const Selection& selection, const CheckRequest& request,
                       const Warn& warn);

}  // namespace eccentra
