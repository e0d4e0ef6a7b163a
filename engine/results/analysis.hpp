#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "engine/mechanics/time_history.hpp"
#include "engine/models/family.hpp"
#include "engine/results/selection.hpp"
#include "records/record_set.hpp"

namespace eccentra {

/// Gives the samples of a record, by its position in the header.
using LoadRecord = std::function<Components(std::size_t)>;

/// One system of a grid under one record.
struct Analysis {
  std::size_t record = 0;
  std::size_t system = 0;
};

/// @throws InputError unless the filter leaves one record and one value of each axis.
Analysis choose_analysis(const ResultsHeader& header, const Filter& filter);

/// "el-centro: damping 0.05, period 0.5, ..."
std::string analysis_title(const ResultsHeader& header, const Analysis& analysis);

/// The record of one analysis of some results, taken from `records`.
/// @throws InputError if they no longer hold that record, sample for sample.
Components analysed_components(const ResultsHeader& header, const Analysis& analysis,
                               const RecordSet& records);

}  // namespace eccentra
