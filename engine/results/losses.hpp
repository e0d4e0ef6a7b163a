#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/models/description.hpp"
#include "engine/results/selection.hpp"

namespace eccentra {

/// The analyses that statistics leave out, because they ended without an answer.
struct Losses {
  std::size_t analyses = 0;  ///< All that were selected; 0 for a model whose analyses cannot fail.
  std::size_t collapsed = 0;
  std::size_t unconverged = 0;
  std::size_t without_reference = 0;  ///< Sound, but compared with a symmetric building that is not.

  std::size_t total() const { return collapsed + unconverged + without_reference; }
};

/// @param statuses  As in EdgeVariables.
Losses count_losses(const Results& results, const Selection& selection,
                    const std::vector<std::string>& statuses);

/// A sentence; empty for a model whose analyses cannot fail.
std::string losses_text(const Losses& losses);

/// What a run says of its finished results: how many analyses ended without an answer, and how many may miss
/// their tolerance. Each is a sentence, and none is about nothing.
std::vector<std::string> run_cautions(const Results& results, const Description& about);

}  // namespace eccentra
