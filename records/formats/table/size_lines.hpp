#pragma once

#include <optional>

#include "records/formats/channel.hpp"

namespace eccentra {

struct SizeLines {
  std::optional<double> count;
  std::optional<double> step;  ///< [s]
};

/// Moves past the first one or two lines of numbers if they only count the samples below them, and perhaps
/// give their step, in either order.
/// @throws InputError if the first value seems to be such a count, but another number of samples follows.
SizeLines take_size_lines(const FileContent& file, Lines& lines);

}  // namespace eccentra
