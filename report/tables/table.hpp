#pragma once

#include <string>
#include <vector>

namespace eccentra {

/// Words and rounded numbers for people to read, on a terminal or on a page.
struct Table {
  std::string caption;
  std::vector<std::string> headings;  ///< May be empty.
  std::vector<std::vector<std::string>> rows;
};

/// The caption, and under it the columns, indented and aligned.
std::string plain_text(const Table& table);

/// A share as a percentage: "12.5%". One that is not finite reads "unbounded".
std::string percent_text(double share);

/// With so many decimals, or a dash if it is not finite.
std::string decimals_text(double value, int decimals);

/// "0.1 to 2", or one number if the two are equal.
std::string range_text(double from, double to);

}  // namespace eccentra
