#include "records/formats/formats.hpp"

#include <array>
#include <filesystem>

#include "records/formats/channel.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace foreign {

struct Kind {
  std::string_view signature;   ///< Its first bytes; empty if any file that is not text will do.
  std::string_view extensions;  ///< One of these too, if any are given.
  const char* name;
  const char* cure;
};

constexpr const char* as_sheet = "save it as .xlsx or CSV";
constexpr const char* as_text = "save the record as text, with columns of time and acceleration";
constexpr const char* as_zip = "unpack it, or pack it as .zip or .tar.gz";
constexpr const char* none = "name a file of ground acceleration instead";

constexpr auto kinds = std::to_array<Kind>({
    {"\xD0\xCF\x11\xE0", ".doc .ppt", "an Office document", none},
    {"\xD0\xCF\x11\xE0", "", "an Excel workbook of the old kind (.xls), or one with a password", as_sheet},
    {"", ".xls .xlsb", "an Excel workbook of a binary kind (.xls or .xlsb)", as_sheet},
    {"PK", ".ods", "an OpenDocument spreadsheet (.ods)", as_sheet},
    {"PK", ".docx .odt .pptx .kmz", "a document", none},
    {"MATLAB 5.0 MAT", "", "a MATLAB data file (.mat)", as_text},
    {"MATLAB 7.3 MAT", "", "a MATLAB data file (.mat)", as_text},
    {"", ".mat", "a MATLAB data file (.mat)", as_text},
    {"\x93NUMPY", "", "a NumPy array (.npy)", "save it as text, or pass the array from Python"},
    {"\x89HDF", "", "an HDF5 file", as_text},
    {"%PDF", "", "a PDF document", none},
    {"\x89PNG", "", "a picture", none},
    {"\xFF\xD8\xFF", "", "a picture", none},
    {"Rar!", "", "a RAR archive", as_zip},
    {"7z\xBC\xAF", "", "a 7-Zip archive", as_zip},
    {"BZh", "", "a bzip2 archive", as_zip},
    {"\xFD\x37zXZ", "", "an xz archive", as_zip},
});

}  // namespace foreign
}  // namespace

void refuse_foreign_file(const std::string& name, std::string_view head) {
  const std::string extension = lowered(std::filesystem::path(name).extension().string());
  const bool unicode = head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF");
  const bool binary = contains(head, {"\0", 1}) && !unicode;
  for (const foreign::Kind& kind : foreign::kinds) {
    const bool named_so = !extension.empty() && contains(std::string(kind.extensions) + " ", extension + " ");
    const bool signed_so = kind.signature.empty() ? binary : head.starts_with(kind.signature);
    if (signed_so && (named_so || kind.extensions.empty()))
      throw NotAnAccelerogram(name, "it is " + std::string(kind.name) + ", which is not read", kind.cure);
  }
  std::string start(head.substr(head.starts_with("\xEF\xBB\xBF") ? 3 : 0, 200));
  std::erase_if(start, is_blank);
  const bool nested = start.starts_with("{\"") || start.starts_with("[{") || start.starts_with("[[");
  if (nested || (extension.ends_with("json") && start.find_first_of("{[") == 0))
    throw NotAnAccelerogram(name, "it is JSON, which is not read", foreign::as_text);
}

}  // namespace eccentra
