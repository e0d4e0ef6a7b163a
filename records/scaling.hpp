#pragma once

// The scaling that one record cannot do by itself.

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "records/record_set.hpp"
#include "records/signal/processing.hpp"
#include "support/errors.hpp"

namespace eccentra {

struct ScalingRequest {
  const Processing* processing = nullptr;
  bool horizontal = true;
  std::optional<double> peer_factor;
};

/// Applies PEER's factors, and one factor to each recording that is scaled jointly. Warns of pairs whose
/// components were each given their own, unless that was asked for.
/// @param requests  One for each record.
/// @throws InputError if the components of a recording have different targets.
std::shared_ptr<const RecordSet> scale_recordings(std::shared_ptr<const RecordSet> records,
                                                  const std::vector<ScalingRequest>& requests,
                                                  const Warn& warn);

/// Whether two components were brought to a target by different factors, and what to say of that.
bool are_scaled_apart(const RecordInfo& one, const RecordInfo& other);
std::string scaled_apart_remark();

}  // namespace eccentra
