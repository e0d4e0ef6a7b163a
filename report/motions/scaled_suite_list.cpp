#include "report/motions/suite_output.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "io/motions/record_files.hpp"
#include "records/text/strings.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra {
namespace {
namespace scaled_list {

namespace fs = std::filesystem;

/// Relative to the list, so that the two can move together, unless they have only the root in common.
std::string listed_path(const Record& record, const fs::path& folder) {
  const fs::path source = record.source;
  if (!source.is_absolute())
    throw InputError(record.name,
                     "it is from no file, so a list cannot name it; use the scaled records themselves");
  fs::path existing = source.parent_path();
  std::error_code ignored;
  while (!fs::is_directory(existing, ignored)) existing = existing.parent_path();
  const fs::path file = fs::canonical(existing) / source.lexically_relative(existing);
  const fs::path base = fs::canonical(folder.empty() ? "." : folder);
  if (base.has_relative_path() && *std::next(base.begin()) != *std::next(file.begin())) return file;
  const std::string path = file.lexically_relative(base);
  // Otherwise the row could pass for a comment or a formula.
  return is_letter(path[0]) || is_digit(path[0]) || path[0] == '.' ? path : "./" + path;
}

}  // namespace scaled_list
}  // namespace

std::string scaled_suite_list(const ScaledSuite& suite, const RecordSet& records,
                              const std::filesystem::path& folder) {
  const std::vector<std::string> fields = metadata_names();
  std::vector<std::map<std::string, std::string>> rows;
  std::set<std::string> options;
  for (const SuiteMember& member : suite.members)
    for (const std::size_t position : member.positions) {
      const auto record = records.load(position);
      auto& row = rows.emplace_back(record->options);
      for (const auto& [key, value] : row) options.insert(key);
      row["file"] = scaled_list::listed_path(*record, folder);
      row["scale"] = fmt::format("{:.12g}", member.factor * record->factor);
      row["recording"] = records.index()[member.positions[0]].group;
      if (!record->azimuth) row["direction"] = direction_word(*record);  // else its file gives it
      const std::vector<std::string> cells = metadata_cells(record->metadata);
      for (std::size_t f = 0; f < fields.size(); ++f) row[fields[f]] = cells[f];
      if (!suite.met()) row["note"] = "the suite does not meet " + suite.request.rule.title;
    }
  std::vector<std::string> columns{"file", "scale", "recording", "direction"};
  columns.insert(columns.end(), fields.begin(), fields.end());
  columns.insert(columns.end(), options.begin(), options.end());
  if (!suite.met()) columns.emplace_back("note");
  std::string text = joined_cells(columns, ',') + "\n";
  const std::set<std::string> texts{"file", "recording", "event", "station", "note"};
  for (auto& row : rows)
    for (const std::string& column : columns) {
      text += texts.contains(column) ? csv_cell(row[column]) : joined_cells({row[column]}, ',');
      text += &column == &columns.back() ? '\n' : ',';
    }
  return text;
}

}  // namespace eccentra
