#include "records/files/table_texts.hpp"

#include <fmt/format.h>

#include <utility>

#include "records/files/bytes.hpp"
#include "records/formats/formats.hpp"
#include "records/text/encoding.hpp"
#include "records/text/strings.hpp"

namespace eccentra {

std::vector<ArchiveMember> table_texts(const std::filesystem::path& file, const std::string& name,
                                       const Warn& warn) {
  constexpr std::size_t most_bytes = 100'000'000;
  std::string bytes = read_file(file, name, most_bytes);
  refuse_foreign_file(name, std::string_view(bytes).substr(0, 4096));
  if (!is_archive(bytes)) return {{"", decode_text(std::move(bytes))}};
  std::vector<ArchiveMember> sheets;
  Archive workbook(file, name);
  for (auto sheet = workbook.next(); sheet && sheet->sheet; sheet = workbook.next()) {
    for (const std::string& note : sheet->notes)
      if (warn) warn(fmt::format("{}{}: {}", name, printable(sheet->path), note));
    sheets.push_back(std::move(*sheet));
  }
  return sheets;
}

}  // namespace eccentra
