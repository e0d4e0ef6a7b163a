#include "records/files/record_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "records/files/table_texts.hpp"
#include "records/text/encoding.hpp"
#include "records/text/lines.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace record_list {

using Cells = std::vector<std::string>;

struct Columns {
  Cells keys;
  char separator = ',';
};

std::string key_of(const std::string& title) {
  std::string key = lowered(trimmed(plain_punctuation(title)));
  std::replace_if(
      key.begin(), key.end(), [](char letter) { return letter == ' ' || letter == '-'; }, '_');
  std::string word;
  std::copy_if(key.begin(), key.end(), std::back_inserter(word),
               [](char c) { return is_letter(c) || is_digit(c); });
  if (is_one_of(word, {"earthquake", "earthquakename", "eventname", "eventid"})) return "event";
  if (is_one_of(word, {"stationname", "stationcode"})) return "station";
  if (is_one_of(word, {"mw", "mag", "magnitudemw"})) return "magnitude";
  if (is_one_of(word, {"distancekm", "rrup", "rrupkm"})) return "distance";
  if (is_one_of(word, {"vs30", "vs30ms", "vs30msec"})) return "vs30";
  return is_one_of(key, {"notes", "remark", "remarks", "comment", "comments"}) ? "note" : key;
}

void check_keys(const Lines& lines, const Cells& keys) {
  Cells known = option_names();
  known.insert(known.end(), {"file", "note", "recording", "direction"});
  for (const std::string& name : metadata_names()) known.push_back(name);
  for (const std::string& key : keys) {
    if (key.empty()) continue;
    if (std::find(known.begin(), known.end(), key) == known.end())
      lines.fail(fmt::format("unknown column {}; {}", excerpt(key), suggest(key, known)));
    if (key != "note" && std::count(keys.begin(), keys.end(), key) > 1)
      lines.fail("the column " + key + " appears twice; keep one");
  }
}

/// The cells of the next row, which goes on over further lines while a quoted cell does.
Cells read_row(Lines& lines, char separator) {
  const Lines start = lines;
  std::string row(lines.next());
  while (ends_in_quotes(row, separator)) {
    if (lines.done()) {
      lines = start;
      lines.next();
      lines.fail("a quoted cell starts in this row and never ends; add the closing quote");
    }
    row.append(" ").append(lines.next());
  }
  return split_cells(row, separator);
}

/// Moves past any titles to the line that names the columns.
std::optional<Columns> read_columns(Lines& lines) {
  for (; !lines.done(); lines.next())
    for (const char separator : {',', ';', '\t', '|'}) {
      const Cells titles = split_cells(lines.peek(), separator);
      if (std::none_of(titles.begin(), titles.end(),
                       [](const std::string& title) { return key_of(title) == "file"; }))
        continue;
      Cells keys = read_row(lines, separator);
      std::transform(keys.begin(), keys.end(), keys.begin(), key_of);
      check_keys(lines, keys);
      return Columns{keys, separator};
    }
  return std::nullopt;
}

/// Without the apostrophe that keeps a spreadsheet from taking text for a formula.
std::string text_value(const std::string& cell) {
  const bool guarded = cell.size() > 1 && cell[0] == '\'' && contains("=+-@", cell.substr(1, 1));
  return plain_punctuation(cell.substr(guarded ? 1 : 0));
}

/// A cell with a point for its decimal comma.
std::string option_value(const std::string& key, const std::string& cell, char separator) {
  std::string value = plain_punctuation(cell);
  const std::size_t comma = value.find(',');
  if (key == "channels" || key == "decimal" || comma == std::string::npos) return value;
  if (separator != ';' && value.size() == comma + 4 && to_number(value.substr(0, comma)).value_or(0) != 0)
    throw InputError(
        fmt::format("{} is {}, where the comma could mark decimals or thousands; use a point or nothing", key,
                    excerpt(value)));
  value[comma] = '.';
  return value;
}

void select_row(RecordSelection& selection, const Columns& columns, const Cells& cells,
                const std::filesystem::path& base, ReadOptions options) {
  const auto key_at = [&](std::size_t c) { return c < columns.keys.size() ? columns.keys[c] : ""; };
  std::string file;
  bool scaled = false;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const std::string key = key_at(c);
    if (cells[c].empty() || key == "note") continue;
    if (key.empty())
      throw InputError(excerpt(cells[c]) +
                       " is under no title; remove it, or quote a cell that holds a separator");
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
                                                      : option_value(key, cells[c], columns.separator));
      continue;
    }
    if (is_one_of(key, {"scale", "scale_to_pga", "scale_to_sa", "peer_scale"}) &&
        !std::exchange(scaled, true)) {
      options.processing.scale = options.processing.scale_to_pga = options.processing.scale_to_sa =
          std::nullopt;
      options.peer_scale = false;
    }
    set_option(options, key, option_value(key, cells[c], columns.separator));
  }
  // A row's own way of scaling replaces the default one.
  if (scaled && !options.processing.scale_to_sa)
    options.processing.scale_period = options.processing.scale_damping = std::nullopt;
  if (scaled && !options.processing.has_target()) options.processing.scale_pair.reset();
  validate(options);
  if (file.empty()) throw InputError("this row names no file; fill in its file, or remove the row");
  select_files(selection, file, base, options);
}

void select_rows(RecordSelection& selection, Lines& lines, const Columns& columns,
                 const std::filesystem::path& base, const ReadOptions& defaults) {
  while (!lines.done()) {
    if (lines.peek().starts_with('#') ||
        lines.peek().find_first_not_of(" \t,;|\"") == std::string_view::npos) {
      lines.next();
      continue;
    }
    const Cells cells = read_row(lines, columns.separator);
    try {
      select_row(selection, columns, cells, base, defaults);
    } catch (const InputError& error) {
      lines.fail(error.what());
    }
  }
}

}  // namespace record_list
}  // namespace

void select_listed(RecordSelection& selection, const std::filesystem::path& list,
                   const ReadOptions& defaults) {
  using namespace record_list;
  const std::string name = printable(list.string());
  const std::size_t before = selection.files.size();
  bool titled = false;
  for (const ArchiveMember& text : table_texts(list, name)) {
    const std::string place = name + printable(text.path);
    Lines lines(place, text.bytes);
    const std::optional<Columns> columns = read_columns(lines);
    if (columns && std::exchange(titled, true))
      throw InputError(place, "an earlier sheet is a list too; keep one list to a workbook");
    if (columns) select_rows(selection, lines, *columns, list.parent_path(), defaults);
  }
  if (!titled)
    throw InputError(
        name, "no line names a column 'file'; start the list with a line such as: file,units,dt,scale");
  if (selection.files.size() == before) throw InputError(name, "the list names no files; add a row for each");
}

}  // namespace eccentra
