#include "records/files/search_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "records/formats/channel.hpp"
#include "records/tables/titled_table.hpp"
#include "records/text/encoding.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace search_table {

/// A spreadsheet keeps the quotes of a cell that starts with a space, and wraps them in its own.
Cells unwrapped(Cells cells) {
  for (std::string& cell : cells)
    if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"'))
      cell = cell.substr(1, cell.size() - 2);
  return cells;
}

bool are_titles(const Cells& cells) {
  const std::string all = lowered(joined_cells(cells, ','));
  return cells.size() > 3 && contains(all, "record sequence number") && contains(all, "filename");
}

SearchRow read_row(const Cells& titles, const Cells& cells) {
  if (cells.size() > titles.size() || cells.size() + 2 < titles.size())
    throw InputError(fmt::format("this row has {} cells under {} titles; restore the file from the download",
                                 cells.size(), titles.size()));
  SearchRow row;
  std::map<std::string, std::string> values;
  for (std::size_t c = 0; c < std::min(cells.size(), titles.size()); ++c) {
    values[titles[c].substr(0, titles[c].find(" ("))] = cells[c];
    if (contains(titles[c], "filename") && cells[c].find_first_not_of('-') != std::string::npos)
      row.files.push_back(cells[c]);
  }
  const auto number = [&](const std::string& title) {
    std::string value = values[title];
    std::replace(value.begin(), value.end(), ',', '.');
    return value;
  };
  const auto name = [&](const std::string& title) {  // PEER writes "_" for a comma
    std::string value = values[title];
    for (std::size_t at = value.find("_ "); at != std::string::npos; at = value.find("_ ")) value[at] = ',';
    return value;
  };
  row.sequence_number = values["record sequence number"];
  set_metadata(row.metadata, "event", name("earthquake name"));
  if (!row.metadata.event.empty())
    set_metadata(row.metadata, "event", row.metadata.event + " " + values["year"]);
  set_metadata(row.metadata, "station", name("station name"));
  set_metadata(row.metadata, "magnitude", number("magnitude"));
  set_metadata(row.metadata, "distance", number("rrup"));
  set_metadata(row.metadata, "vs30", number("vs30"));
  row.factor = to_number(number("scale factor"));
  if (values["scale factor"].find_first_not_of('-') != std::string::npos && !(row.factor.value_or(0) > 0))
    throw InputError("the scale factor is " + excerpt(values["scale factor"]) +
                     "; it must be a number above 0");
  return row;
}

}  // namespace search_table
}  // namespace

bool is_search_results(std::string_view path) {
  const std::string name = lowered(path.substr(path.rfind('/') + 1));
  return contains(name, "searchresults") && name.ends_with(".csv") && !name.starts_with('.');
}

SearchResults read_search_results(const std::string& path, const std::string& name, std::string bytes) {
  using namespace search_table;
  const std::string text = plain_punctuation(decode_text(std::move(bytes)));
  auto found = find_titles({name, text}, false, are_titles);
  if (!found)
    throw NotAnAccelerogram(name, "it lacks the table of records that PEER's search results have",
                            "restore it from the download");
  Cells titles = unwrapped(found->first.cells);
  std::ranges::transform(titles, titles.begin(), lowered);
  SearchResults results{path.substr(0, path.rfind('/') + 1), name};
  for (Rows& rows = found->second; !rows.done();) {
    const Row row = rows.next_line();
    if (is_empty_row(row.text)) continue;
    const Cells cells = unwrapped(row.cells);
    if (!to_number(cells[0]) && !contains(lowered(row.text), ".at2")) break;
    results.rows.push_back(at_place(rows.place(row), [&] { return read_row(titles, cells); }));
  }
  return results;
}

}  // namespace eccentra
