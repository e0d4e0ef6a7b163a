// The motions that come with SHAKE91 and SHAKE2000. They are plain tables, in g unless they say otherwise.

#include "records/formats/formats.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace shake {

bool recognises(std::string_view head) {
  return contains(head, "shake2000 conversion") ||
         (contains(head, "total no. of points") && contains(head, "peak acceleration (g)"));
}

std::vector<Channel> read(const FileContent& file) {
  FileContent in_rows = file;
  in_rows.options.layout = Layout::rows;
  std::vector<Channel> channels = table_format.read(in_rows);
  const std::string_view head = file.bytes.substr(0, 1024);
  const std::string_view peak = text_after(head, "peak acceleration (g)");
  // SHAKE91's title names the earthquake, the station and a component such as "H1_90".
  const std::vector<std::string> title = split_cells(Lines("", trimmed(head)).next(), ',');
  for (Channel& channel : channels) {
    channel.to_si = channel.to_si.value_or(gravity);
    if (const std::size_t start = peak.find_first_not_of(" =:\","); start != std::string_view::npos)
      if (const auto value = leading_number(peak.substr(start))) channel.stated_peak = *value * gravity;
    if (peak.empty() || title.size() < 3) continue;
    channel.direction = title[2].substr(title[2].rfind('_') + 1);
    channel.recording = title[0] + ", " + title[1];
    channel.metadata = {.event = title[0], .station = title[1]};
  }
  return channels;
}

}  // namespace shake
}  // namespace

const Format shake_format{"shake", false, shake::recognises, shake::read};

}  // namespace eccentra
