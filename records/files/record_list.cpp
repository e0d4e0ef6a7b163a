#include "records/files/record_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "records/files/table_texts.hpp"
#include "records/tables/column_titles.hpp"
#include "records/tables/titled_table.hpp"
#include "records/text/encoding.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace record_list {

std::string key_of(const std::string& title) {
  std::string key = lowered(trimmed(plain_punctuation(title)));
  std::replace_if(
      key.begin(), key.end(), [](char letter) { return letter == ' ' || letter == '-'; }, '_');
  std::string word;
  std::ranges::copy_if(key, std::back_inserter(word), [](char c) { return is_letter(c) || is_digit(c); });
  if (is_one_of(word, {"earthquake", "earthquakename", "eventname", "eventid"})) return "event";
  if (is_one_of(word, {"stationname", "stationcode"})) return "station";
  if (is_one_of(word, {"mw", "mag", "magnitudemw"})) return "magnitude";
  if (is_one_of(word, {"distancekm", "rrup", "rrupkm"})) return "distance";
  if (is_one_of(word, {"vs30", "vs30ms", "vs30msec"})) return "vs30";
  return is_one_of(key, {"notes", "remark", "remarks", "comment", "comments"}) ? "note" : key;
}

void check_keys(const Rows& rows, const Row& titles, const Cells& keys) {
  Cells known = option_names();
  known.insert(known.end(), {"file", "note", "recording", "direction"});
  for (const std::string& name : metadata_names()) known.push_back(name);
  for (const std::string& key : keys) {
    if (key.empty()) continue;
    if (std::find(known.begin(), known.end(), key) == known.end())
      rows.fail(titles, fmt::format("unknown column {}; {}", excerpt(key), suggest(key, known)));
    if (key != "note" && std::count(keys.begin(), keys.end(), key) > 1)
      rows.fail(titles, "the column " + key + " appears twice; keep one");
  }
}

/// Without the apostrophe that keeps a spreadsheet from taking text for a formula.
std::string text_value(const std::string& cell) {
  const bool guarded = cell.starts_with('\'') && trimmed(cell.substr(1)).find_first_of("=+-@") == 0;
  return plain_punctuation(std::string(trimmed(std::string_view(cell).substr(guarded ? 1 : 0))));
}

/// A cell with a point for its decimal comma, and a share for its percentage.
std::string option_value(const std::string& key, const std::string& cell, char separator) {
  std::string value = plain_punctuation(cell);
  if (key == "channels" || key == "decimal") return value;
  if (value.ends_with('%') && cell_number(value)) return fmt::format("{}", cell_number(value).value_or(0));
  if (separator != ';' && contains(value, ",") && has_ambiguous_mark(value))
    throw InputError(
        fmt::format("{} is {}, where the comma could mark decimals or thousands; use a point or nothing", key,
                    excerpt(value)));
  if (const std::size_t comma = value.find(','); comma != std::string::npos) value[comma] = '.';
  return value;
}

void select_row(RecordSelection& selection, const Cells& keys, const Rows& rows, const Row& row,
                const std::filesystem::path& base, ReadOptions options) {
  const Cells& cells = row.cells;
  std::string file;
  bool scaled = false;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const std::string key = c < keys.size() ? keys[c] : "";
    if (cells[c].empty() || key == "note") continue;
    if (key.empty())
      throw InputError(excerpt(cells[c]) +
                       " is under no title; remove it, or quote a cell that holds a separator");
    if (is_error_value(cells[c]))
      throw InputError(fmt::format("{} is {}, a formula's error, in {}; mend it, or empty the cell", key,
                                   excerpt(cells[c]), rows.cell_name(row, c)));
    if (key == "file") {
      file = cells[c];
      continue;
    }
    if (key == "recording" || key == "direction") {
      (key == "recording" ? options.recording : options.direction) = text_value(cells[c]);
      continue;
    }
    if (find_metadata_text(key) != nullptr || find_metadata_number(key) != nullptr) {
      set_metadata(options.metadata, key,
                   find_metadata_text(key) != nullptr ? text_value(cells[c])
                                                      : option_value(key, cells[c], rows.separator()));
      continue;
    }
    if (is_one_of(key, {"scale", "scale_to_pga", "scale_to_sa", "peer_scale"}) &&
        !std::exchange(scaled, true)) {
      options.processing.scale = options.processing.scale_to_pga = options.processing.scale_to_sa =
          std::nullopt;
      options.peer_scale = false;
    }
    set_option(options, key, option_value(key, cells[c], rows.separator()));
  }
  // A row's own way of scaling replaces the default one.
  if (scaled && !options.processing.scale_to_sa)
    options.processing.scale_period = options.processing.scale_damping = std::nullopt;
  if (scaled && !options.processing.has_target()) options.processing.scale_pair.reset();
  validate(options);
  if (file.empty()) throw InputError("this row names no file; fill in its file, or remove the row");
  select_files(selection, file, base, options);
}

/// Whether a line that starts with # is a row: that starts a number, as in "#2", an error, or a file's name.
bool is_row_despite_mark(const Row& row, const std::filesystem::path& base) {
  const std::string& first = row.at(0);
  std::error_code ignored;
  return is_error_value(first) ||
         (row.cells.size() > 1 && first.size() > 1 && is_digit(first[1]) && !contains(first, ".")) ||
         std::filesystem::exists(base / first, ignored);
}

void select_rows(RecordSelection& selection, const Row& titles, Rows& rows, const std::filesystem::path& base,
                 const ReadOptions& defaults, const Warn& warn) {
  Cells keys(titles.cells.size());
  std::ranges::transform(titles.cells, keys.begin(), key_of);
  check_keys(rows, titles, keys);
  const auto file_column = static_cast<std::size_t>(std::ranges::find(keys, "file") - keys.begin());
  while (!rows.done()) {
    const std::string_view line = rows.lines().peek();
    if (is_empty_row(line) || (line.starts_with('#') && !is_row_despite_mark(Rows(rows).next_line(), base))) {
      const Row comment = rows.next_line();
      const std::string_view file = trimmed(without_comment_mark(comment.at(file_column)));
      if (std::error_code ignored;
          warn && !file.empty() &&
          (std::filesystem::exists(base / file, ignored) || (!contains(file, " ") && contains(file, "."))))
        warn(fmt::format("{}: the row of {} starts with #, and is left out as a comment", rows.place(comment),
                         excerpt(file)));
      continue;
    }
    const Row row = rows.next();
    at_place(rows.place(row), [&] { select_row(selection, keys, rows, row, base, defaults); });
  }
}

}  // namespace record_list
}  // namespace

void select_listed(RecordSelection& selection, const std::filesystem::path& list, const ReadOptions& defaults,
                   const Warn& warn) {
  using namespace record_list;
  const std::string name = printable(list.string());
  const std::size_t before = selection.files.size();
  bool titled = false;
  for (const ArchiveMember& text : table_texts(list, name, warn)) {
    const std::string place = name + printable(text.path);
    auto found = find_titles({place, text.bytes}, text.sheet, [](const Cells& titles) {
      return std::ranges::count(titles, "file", key_of) > 0;
    });
    if (!found) continue;
    if (std::exchange(titled, true))
      throw InputError(place, "an earlier sheet is a list too; keep one list to a workbook");
    select_rows(selection, found->first, found->second, list.parent_path(), defaults, warn);
  }
  if (!titled)
    throw InputError(
        name, "no line names a column 'file'; start the list with a line such as: file,units,dt,scale");
  if (selection.files.size() == before) throw InputError(name, "the list names no files; add a row for each");
}

}  // namespace eccentra
