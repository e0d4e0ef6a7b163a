#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "records/record.hpp"
#include "records/record_set.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Two components at right angles, with the same step, start and length.
struct HorizontalPair {
  Record first;
  Record second;
};

/// The positions of the two horizontals of each recording. If there are only two in all, they are the pair.
/// Synthetic motions pair off in their order. Horizontals without exactly one partner are named in a warning.
/// @param ordered  Whether it matters which comes first. Pairs whose labels do not tell are then named too.
/// @throws InputError if there is no pair.
std::vector<std::array<std::size_t, 2>> find_pairs(const RecordSet& records, const Warn& warn,
                                                   bool ordered = false);

/// Whether the second is known to lie anticlockwise from the first.
bool turns_anticlockwise(const HorizontalPair& pair);

/// Puts two components on one time axis, adding zeros where only one of them has samples.
/// @throws InputError if their steps differ, they are not at right angles or they do not overlap in time.
HorizontalPair align_pair(Record first, Record second);

/// A set with one entry for each recording, whose two components are its horizontals. Where the files give
/// their directions, they are ordered so that the second lies 90 degrees clockwise from the first.
/// @throws InputError if there is no pair, or two horizontals of one recording do not fit together.
std::shared_ptr<const RecordSet> pair_records(std::shared_ptr<const RecordSet> records, const Warn& warn);

}  // namespace eccentra
