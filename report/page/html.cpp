#include "report/page/html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "io/output/printable.hpp"

namespace eccentra::html {
namespace {

constexpr std::string_view style_sheet =
#include "report.css.inc"
    ;

/// Lowers the indices of the report's own symbols, but not inside a longer name such as a file's.
std::string with_subscripts(const std::string& markup) {
  static const std::regex symbol(R"(\b([eRC])_(r|f|e|s)\b(?![-.]\w))");
  return std::regex_replace(markup, symbol, "$1<sub>$2</sub>");
}

std::string table_row(std::string_view tag, const std::vector<std::string>& cells, bool verbatim) {
  std::string markup = "<tr>";
  for (const std::string& cell : cells) markup += element(tag, cell, verbatim);
  return markup + "</tr>\n";
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string markup;
  for (const char letter : printable_line(text)) {
    if (letter == '&')
      markup += "&amp;";
    else if (letter == '<')
      markup += "&lt;";
    else if (letter == '>')
      markup += "&gt;";
    else if (letter == '"')
      markup += "&quot;";
    else
      markup += letter;
  }
  return markup;
}

std::string prose(std::string_view text) { return with_subscripts(escaped(text)); }

std::string element(std::string_view tag, std::string_view text, bool verbatim) {
  return fmt::format("<{0}>{1}</{0}>\n", tag, verbatim ? escaped(text) : prose(text));
}

std::string list(const std::vector<std::string>& items) {
  std::string markup = "<ul>\n";
  for (const std::string& item : items) markup += element("li", item);
  return markup + "</ul>\n";
}

std::string table(const Table& table, bool verbatim) {
  std::string markup = "<div class=\"table\"><table>\n";
  if (!table.caption.empty()) markup += element("caption", table.caption);
  if (!table.headings.empty()) markup += table_row("th", table.headings, verbatim);
  for (const auto& cells : table.rows) markup += table_row("td", cells, verbatim);
  return markup + "</table></div>\n";
}

std::string preformatted(std::string_view text) {
  std::string markup = "<pre>";
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    markup += escaped(text.substr(start, end - start)) + "\n";
    start = end + 1;
  }
  return markup + "</pre>\n";
}

std::string folded(std::string_view summary, const std::string& markup) {
  return "<details>" + element("summary", summary) + markup + "</details>\n";
}

std::string page(std::string_view title, const std::string& markup) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="script-src 'none'">
{}<style>
{}</style>
</head>
<body>
{}</body>
</html>
)",
                     element("title", title, true), style_sheet, markup);
}

}  // namespace eccentra::html
