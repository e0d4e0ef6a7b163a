#include "records/formats/table/side_notes.hpp"

#include <algorithm>

#include "records/formats/table/dialect.hpp"
#include "records/header/sampling_statements.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace side_notes {

using Cells = std::vector<std::string>;

constexpr int lines_looked_at = 200;

bool is_number(const std::string& cell) { return to_number(cell) || to_number(cell, ','); }

/// How the rows of samples are made, judged by the last plain one among the first lines.
struct RowShape {
  char separator = 0;
  Cells cells;  ///< Up to the last that is filled.
};

RowShape row_shape(Lines lines) {
  std::string_view row;
  for (int i = 0; i < lines_looked_at && !lines.done(); ++i)
    if (const std::string_view line = lines.next(); is_numeric_line(line)) row = line;
  RowShape shape{contains(row, "\t") && !contains(row, ";")  ? '\t'
                 : contains(row, ",") && !contains(row, ";") ? ','
                                                             : ';'};
  shape.cells = split_cells(row, shape.separator);
  while (!shape.cells.empty() && shape.cells.back().empty()) shape.cells.pop_back();
  return shape;
}

/// Whether a line is a row of samples with text further right.
bool has_note(const Cells& cells, const RowShape& shape) {
  if (shape.cells.empty() || cells.size() <= shape.cells.size()) return false;
  for (std::size_t c = 0; c < shape.cells.size(); ++c)
    if (shape.cells[c].empty() ? !cells[c].empty() : !is_number(cells[c])) return false;
  return std::any_of(cells.begin() + std::ssize(shape.cells), cells.end(),
                     [](const std::string& cell) { return !cell.empty() && !is_number(cell); });
}

/// Whether it gives the count and the step, and then names them: "4096, 0.01, NPTS, DT".
bool is_size_line(const Cells& cells, const RowShape& shape) {
  const std::string line = joined_cells(cells, shape.separator);
  const std::string_view view = line;
  const auto count = read_sampling({&view, 1}).count;
  return count && count == to_number(cells[0]);
}

}  // namespace side_notes
}  // namespace

std::optional<StrippedTable> without_side_notes(const FileContent& file) {
  using namespace side_notes;
  Lines lines(file.name, file.bytes);
  const RowShape shape = row_shape(lines);
  std::vector<std::string_view> first;
  std::size_t last_noted = 0;
  for (int i = 0; i < lines_looked_at && !lines.done(); ++i) {
    first.push_back(lines.next());
    const Cells cells = split_cells(first.back(), shape.separator);
    if (has_note(cells, shape) && !is_size_line(cells, shape)) last_noted = first.size();
  }
  if (last_noted == 0) return std::nullopt;
  StrippedTable stripped{.note = "the remarks to the right of its samples are ignored"};
  for (std::size_t i = 0; i < first.size(); ++i) {
    Cells cells = split_cells(first[i], shape.separator);
    if (i >= last_noted || cells.size() <= shape.cells.size()) {
      stripped.text += first[i];
    } else {
      cells.resize(shape.cells.size());
      stripped.text += joined_cells(cells, shape.separator);
    }
    stripped.text += '\n';
  }
  stripped.text += lines.rest();
  return stripped;
}

}  // namespace eccentra
