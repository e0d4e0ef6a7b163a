#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "support/errors.hpp"

namespace eccentra {

/// Something to say of a file or a channel.
struct Remark {
  std::string message;
  std::string subject;
};

/// Gives one warning, on one line, for each kind of remark: those that differ only in their numbers and
/// quotations are of a kind. The rarest kind comes last, where it is seen.
/// @param all_names  Whether to name every subject, and not only the first few of a kind.
void report_remarks(const std::vector<Remark>& remarks, const Warn& warn, bool all_names = false);

/// "a, b, c, d, e and 95 more".
std::string some_names(const std::vector<std::string>& names, std::size_t most = 5);

}  // namespace eccentra
