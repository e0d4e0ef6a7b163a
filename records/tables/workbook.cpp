#include "records/tables/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <new>

#include "records/files/bytes.hpp"
#include "records/tables/number_formats.hpp"
#include "records/tables/rows.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "records/text/xml.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

/// A cell's place, from 1; 0 for what a reference such as "AB12" leaves out.
struct CellPlace {
  std::size_t row = 0;
  std::size_t column = 0;

  explicit CellPlace(std::string_view reference) {
    for (const char letter : reference.substr(0, 12)) {
      if (is_letter(letter)) column = 26 * column + static_cast<std::size_t>(letter & 0x1F);
      if (is_digit(letter)) row = 10 * row + static_cast<std::size_t>(letter - '0');
    }
  }
};

/// The cells of a sheet that are merged down over several rows.
class MergedCells {
 public:
  explicit MergedCells(const pugi::xml_node& sheet) {
    for (const pugi::xml_node& merged : xml::children(xml::child(sheet, "mergeCells"), "mergeCell")) {
      const std::string_view range = merged.attribute("ref").value();
      const CellPlace first(range.substr(0, range.find(':')));
      const CellPlace last(range.substr(range.find(':') + 1));
      if (last.row > first.row && first.column > 0)
        starts_.emplace(first.row, std::pair(first.column - 1, last.row));
    }
  }

  /// Call it for each row in turn.
  void fill(std::size_t row, Cells& cells) {
    for (auto [start, end] = starts_.equal_range(row); start != end; ++start)
      if (const auto [column, last] = start->second; column < cells.size())
        open_[column] = {last, cells[column]};
    std::erase_if(open_, [&](const auto& one) { return one.second.first < row; });
    for (const auto& [column, merged] : open_) {
      cells.resize(std::max(cells.size(), column + 1));
      cells[column] = merged.second;
    }
  }

 private:
  /// By row: the column, and the last row.
  std::multimap<std::size_t, std::pair<std::size_t, std::size_t>> starts_;
  /// By column: the last row, and the value.
  std::map<std::size_t, std::pair<std::size_t, std::string>> open_;
};

class Workbook {
 public:
  Workbook(const std::string& name, const std::map<std::string, std::string>& parts)
      : name_(name), parts_(parts) {}

  std::optional<std::vector<Sheet>> sheets() {
    std::string main = "xl/workbook.xml";
    for (const Link& link : parts_.contains("_rels/.rels") ? links_of("") : std::vector<Link>())
      if (link.type == "officeDocument") main = link.part;
    pugi::xml_document document;
    const pugi::xml_node book = load(document, main);
    if (xml::local_name(book.name()) != "workbook") return std::nullopt;
    from_1904_ = xml::child(book, "workbookPr").attribute("date1904").as_bool();
    std::vector<Link> links = links_of(main);
    const auto part_for = [&](std::string_view type, const char* usual) {
      const auto found = std::ranges::find(links, type, &Link::type);
      return found != links.end() ? found->part : usual;
    };
    read_strings(part_for("sharedStrings", "xl/sharedstrings.xml"));
    read_styles(part_for("styles", "xl/styles.xml"));
    std::vector<Sheet> found;
    for (const pugi::xml_node& node : xml::children(xml::child(book, "sheets"), "sheet")) {
      if (contains(lowered(node.attribute("state").value()), "hidden")) continue;
      const pugi::xml_attribute id = node.find_attribute(
          [](const pugi::xml_attribute& one) { return xml::local_name(one.name()) == "id"; });
      const auto link = std::ranges::find(links, id.value(), &Link::id);
      if (link == links.end()) refuse_damaged(main);
      Sheet sheet = read_sheet(node.attribute("name").value(), link->part);
      if (sheet.text.find_first_not_of(";\n") != std::string::npos) found.push_back(std::move(sheet));
    }
    return found;
  }

 private:
  /// From one part to another.
  struct Link {
    std::string id;
    std::string type;
    std::string part;
  };

  static constexpr std::size_t most_rows = 1 << 20;  // Excel's own limits
  static constexpr std::size_t most_columns = 1 << 14;

  [[noreturn]] void refuse_damaged(const std::string& part) const {
    throw InputError(name_, "the workbook is damaged in its part " + excerpt(part) +
                                "; save it again, or save the sheet as CSV");
  }

  pugi::xml_node load(pugi::xml_document& document, const std::string& part) const {
    const auto found = parts_.find(part);
    if (found == parts_.end()) refuse_damaged(part);
    const pugi::xml_parse_result parsed = document.load_buffer(
        found->second.data(), found->second.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
    if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!parsed) refuse_damaged(part);
    return document.document_element();
  }

  std::vector<Link> links_of(const std::filesystem::path& part) const {
    pugi::xml_document document;
    std::vector<Link> links;
    for (const pugi::xml_node& link :
         xml::children(load(document, part.parent_path() / "_rels" / (part.filename().string() + ".rels")),
                       "Relationship")) {
      const std::string type = link.attribute("Type").value();
      std::string target = lowered(link.attribute("Target").value());
      for (std::size_t at = 0;
           !parts_.contains(target) && (at = target.find("%20", at)) != std::string::npos;)
        target.replace(at, 3, " ");
      links.push_back({link.attribute("Id").value(), type.substr(type.rfind('/') + 1),
                       (part.parent_path() / target).lexically_normal().relative_path()});
    }
    return links;
  }

  void read_strings(const std::string& part) {
    if (!parts_.contains(part)) return;
    pugi::xml_document document;
    for (const pugi::xml_node& item : xml::children(load(document, part), "si"))
      strings_.push_back(rich_text(item));
  }

  void read_styles(const std::string& part) {
    if (!parts_.contains(part)) return;
    pugi::xml_document document;
    const pugi::xml_node styles = load(document, part);
    std::map<int, NumberFormat> own;
    for (const pugi::xml_node& format : xml::children(xml::child(styles, "numFmts"), "numFmt"))
      own[format.attribute("numFmtId").as_int()] = coded_format(format.attribute("formatCode").value());
    for (const pugi::xml_node& style : xml::children(xml::child(styles, "cellXfs"), "xf")) {
      const int id = style.attribute("numFmtId").as_int();
      formats_.push_back(own.contains(id) ? own[id] : built_in_format(id));
    }
  }

  /// The text of a cell, which is in runs where its format changes.
  static std::string rich_text(const pugi::xml_node& item) {
    std::string text = xml::child(item, "t").child_value();
    for (const pugi::xml_node& run : xml::children(item, "r")) text += xml::child(run, "t").child_value();
    return text;
  }

  std::string cell_text(const std::string& sheet, const std::string& part, const pugi::xml_node& cell) const {
    const std::string_view type = cell.attribute("t").value();
    const std::string_view value = xml::child(cell, "v").child_value();
    if (type == "inlineStr") return rich_text(xml::child(cell, "is"));
    if (value.empty() && type != "str" && !xml::child(cell, "f").empty())
      throw InputError(name_,
                       "the formula in " + excerpt(sheet + "!" + cell.attribute("r").value()) +
                           " has no stored value; open the workbook in a spreadsheet program, and save it");
    if (type == "b") return value == "1" ? "true" : "false";
    if (const std::size_t style = cell.attribute("s").as_uint();
        (type.empty() || type == "n") && style < formats_.size())
      return formatted(value, formats_[style], from_1904_);
    if (type != "s" || value.empty()) return std::string(value);
    const double index = to_number(value).value_or(-1);
    if (index < 0 || index >= static_cast<double>(strings_.size())) refuse_damaged(part);
    return strings_[static_cast<std::size_t>(index)];
  }

  Cells row_cells(const std::string& sheet, const std::string& part, const pugi::xml_node& row) const {
    Cells cells;
    std::size_t column = 0;
    for (const pugi::xml_node& cell : xml::children(row, "c")) {
      column = std::max(column + 1, CellPlace(cell.attribute("r").value()).column);
      if (column > most_columns) refuse_damaged(part);
      std::string content = cell_text(sheet, part, cell);
      if (content.empty()) continue;
      std::replace_if(content.begin(), content.end(), is_blank, ' ');
      cells.resize(column);
      cells.back() = std::move(content);
    }
    return cells;
  }

  /// Rows keep their numbers, so that a message's line is the sheet's row.
  Sheet read_sheet(const std::string& title, const std::string& part) const {
    pugi::xml_document document;
    const pugi::xml_node root = load(document, part);
    MergedCells merged(root);
    Sheet sheet{title};
    std::size_t lines = 0;
    std::size_t hidden = 0;
    const auto add_line = [&](Cells cells) {
      merged.fill(++lines, cells);
      // The last semicolon shows a lone column's commas to be decimal.
      sheet.text += cells.empty() ? "\n" : joined_cells(cells, ';') + ";\n";
      check_file_size(name_, sheet.text.size());
    };
    for (const pugi::xml_node& row : xml::children(xml::child(root, "sheetData"), "row")) {
      const std::size_t number = row.attribute("r").as_ullong(lines + 1);
      if (number <= lines || number > most_rows) refuse_damaged(part);
      while (lines + 1 < number) add_line({});
      Cells cells = row_cells(title, part, row);
      hidden += !cells.empty() && row.attribute("hidden").as_bool() ? 1 : 0;
      add_line(std::move(cells));
    }
    if (hidden > 0)
      sheet.notes.push_back(
          fmt::format("{} of its rows are hidden, as by a filter, and are read all the same; delete those "
                      "that are not wanted",
                      hidden));
    if (std::ranges::any_of(xml::children(xml::child(root, "cols"), "col"), [](const pugi::xml_node& column) {
          return column.attribute("hidden").as_bool();
        }))
      sheet.notes.emplace_back("it has hidden columns, which are read all the same");
    return sheet;
  }

  const std::string& name_;
  const std::map<std::string, std::string>& parts_;
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;  ///< Of each style.
  bool from_1904_ = false;
};

}  // namespace

std::optional<std::vector<Sheet>> read_sheets(const std::string& name,
                                              const std::map<std::string, std::string>& parts) {
  return Workbook(name, parts).sheets();
}

}  // namespace eccentra
