#include "report/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/output/printable.hpp"
#include "records/text/encoding.hpp"

namespace eccentra {

std::string plain_text(const Table& table) {
  std::vector<std::vector<std::string>> lines = table.rows;
  if (!table.headings.empty()) lines.insert(lines.begin(), table.headings);
  std::vector<std::size_t> widths;
  for (const auto& cells : lines) {
    widths.resize(std::max(widths.size(), cells.size()));
    for (std::size_t c = 0; c < cells.size(); ++c)
      widths[c] = std::max(widths[c], letter_count(printable_line(cells[c])));
  }
  std::string text = table.caption.empty() ? "" : printable_line(table.caption) + "\n";
  for (const auto& cells : lines) {
    for (std::size_t c = 0; c < cells.size(); ++c)
      text += fmt::format("  {:<{}}", printable_line(cells[c]), widths[c]);
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string percent_text(double share) {
  if (!std::isfinite(share)) return "unbounded";
  return share != 0 && std::abs(share) < 0.001 ? fmt::format("{:.1g}%", 100 * share)
                                               : fmt::format("{:.1f}%", 100 * share);
}

std::string decimals_text(double value, int decimals) {
  return std::isfinite(value) ? fmt::format("{:.{}f}", value, decimals) : "-";
}

std::string range_text(double from, double to) {
  return from == to ? fmt::format("{:g}", from) : fmt::format("{:g} to {:g}", from, to);
}

}  // namespace eccentra
