#pragma once

// What `fit` and `check` answer, on the command line and in Python.

#include <string>

#include "engine/design/check.hpp"
#include "engine/inelastic/ductility.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Of every selected damping ratio, each treated apart.
struct Findings {
  std::string json;
  std::string text;
  bool safe = true;
};

/// @throws InputError as fit_envelope() does.
Findings fit_findings(const Results& results, const Selection& selection, const SampleKind& kind,
                      const FitSettings& settings);

/// @throws InputError as check_provision() does.
Findings check_findings(const Results& results, const Selection& selection, const SampleKind& kind,
                        const Provision& provision, const CheckSettings& settings, const Warn& warn);

/// @throws InputError as judge_ductility() does, and if there is no building to judge.
Findings ductility_findings(const Results& results, const Selection& selection,
                            const DuctilitySettings& settings);

}  // namespace eccentra
