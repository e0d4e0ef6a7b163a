#include "records/files/workbook.hpp"

#include <algorithm>

#include "records/files/bytes.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "records/text/xml.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

class Workbook {
 public:
  Workbook(const std::string& name, const std::map<std::string, std::string>& parts)
      : name_(name), parts_(parts) {
    if (!parts.contains("xl/sharedStrings.xml")) return;
    pugi::xml_document document;
    for (const pugi::xml_node& item : xml::children(load(document, "xl/sharedStrings.xml"), "si"))
      strings_.push_back(rich_text(item));
  }

  std::vector<Sheet> sheets() const {
    pugi::xml_document book;
    pugi::xml_document links;
    const pugi::xml_node targets = load(links, "xl/_rels/workbook.xml.rels");
    std::vector<Sheet> found;
    for (const pugi::xml_node& sheet :
         xml::children(xml::child(load(book, "xl/workbook.xml"), "sheets"), "sheet")) {
      if (contains(lowered(sheet.attribute("state").value()), "hidden")) continue;
      const char* id = sheet
                           .find_attribute([](const pugi::xml_attribute& one) {
                             return xml::local_name(one.name()) == "id";
                           })
                           .value();
      const std::string target = targets.find_child_by_attribute("Id", id).attribute("Target").value();
      const std::string title = sheet.attribute("name").value();
      std::string text = sheet_text(title, target.starts_with('/') ? target.substr(1) : "xl/" + target);
      if (text.find_first_not_of(";\n") != std::string::npos) found.push_back({title, std::move(text)});
    }
    return found;
  }

 private:
  static constexpr double most_rows = 1 << 20;  // Excel's own limits
  static constexpr std::size_t most_columns = 1 << 14;

  [[noreturn]] void refuse_damaged(const std::string& part) const {
    throw InputError(name_, "the workbook is damaged in its part " + excerpt(part) +
                                "; save it again, or save the sheet as CSV");
  }

  pugi::xml_node load(pugi::xml_document& document, const std::string& part) const {
    const auto found = parts_.find(part);
    if (found == parts_.end() || !document.load_buffer(found->second.data(), found->second.size(),
                                                       pugi::parse_default | pugi::parse_ws_pcdata_single))
      refuse_damaged(part);
    return document.document_element();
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
    if (type != "s" || value.empty()) return std::string(value);
    const double index = to_number(value).value_or(-1);
    if (index < 0 || index >= static_cast<double>(strings_.size())) refuse_damaged(part);
    return strings_[static_cast<std::size_t>(index)];
  }

  /// The column of a reference such as "AB12", from 1; 0 if there is none.
  static std::size_t column_number(std::string_view reference) {
    std::size_t column = 0;
    for (std::size_t at = 0; at < reference.size() && is_letter(reference[at]) && column <= most_columns;
         ++at)
      column = 26 * column + static_cast<std::size_t>(reference[at] & 0x1F);
    return column;
  }

  /// Rows keep their numbers, so that a message's line is the sheet's row.
  std::string sheet_text(const std::string& sheet, const std::string& part) const {
    pugi::xml_document document;
    std::string text;
    double lines = 0;
    for (const pugi::xml_node& row : xml::children(xml::child(load(document, part), "sheetData"), "row")) {
      const double number = to_number(row.attribute("r").value()).value_or(lines + 1);
      if (number <= lines || number > most_rows) refuse_damaged(part);
      while (++lines < number) text += '\n';
      std::vector<std::string> cells;
      std::size_t column = 0;
      for (const pugi::xml_node& cell : xml::children(row, "c")) {
        column = std::max(column + 1, column_number(cell.attribute("r").value()));
        if (column > most_columns) refuse_damaged(part);
        std::string content = cell_text(sheet, part, cell);
        if (content.empty()) continue;
        std::replace_if(content.begin(), content.end(), is_blank, ' ');
        cells.resize(column);
        cells.back() = std::move(content);
      }
      text += joined_cells(cells, ';') + ";\n";  // the last one shows a lone column's commas to be decimal
      check_file_size(name_, text.size());
    }
    return text;
  }

  const std::string& name_;
  const std::map<std::string, std::string>& parts_;
  std::vector<std::string> strings_;
};

}  // namespace

std::vector<Sheet> read_sheets(const std::string& name, const std::map<std::string, std::string>& parts) {
  return Workbook(name, parts).sheets();
}

}  // namespace eccentra
