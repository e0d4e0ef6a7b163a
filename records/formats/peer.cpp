// PEER's AT2: free text, a line with NPTS and DT, then the samples.

#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/formats.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace peer {

/// "npts= 4000, dt= .01 sec" or "4096 0.01 npts, dt", in lower case.
bool is_count_line(std::string_view line) { return contains(line, "npts") && contains(line, "dt"); }

bool recognises(std::string_view head) {
  bool titled = head.starts_with("peer ") || head.starts_with("pacific engineering");
  Lines lines("", head);
  for (int i = 0; i < 20 && !lines.done(); ++i) {
    const std::string_view line = lines.next();
    titled = titled || contains(line, "in units of");
    if (!is_count_line(line)) continue;
    // A table under such a header has titles or separators, and is read as a table.
    lines.skip_blank();
    return titled && !line.starts_with('#') &&
           (!contains(lowered(lines.peek()), "time") &&
            lines.peek().find_first_of(",;") == std::string_view::npos);
  }
  return head.starts_with("peer ") && contains(head, "in units of");
}

/// Takes the recording and the component from "KOBE 01/16/95 2046, NISHI-AKASHI, 090 (CUE)".
void identify(Channel& channel, std::string_view line) {
  line = trimmed(line);
  if (line.ends_with(')')) line = trimmed(line.substr(0, line.rfind('(')));
  const std::size_t comma = line.rfind(',');
  if (comma == std::string_view::npos) return;
  const std::string_view label = trimmed(line.substr(comma + 1));
  if (split_words(label).size() > 2) return;
  channel.direction = label;
  if (label != "-" && !label.empty()) channel.recording = trimmed(line.substr(0, comma));
}

std::vector<Channel> read(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  Channel channel;
  std::string_view previous;
  std::string_view line;
  while (!is_count_line(lowered(line = lines.header_line()))) {
    const std::string lower = lowered(line);
    if (contains(lower, "in units of")) {
      refuse_other_quantity(file, lower.substr(0, lower.find("in units of")));
      channel.to_si = acceleration_scale(file, leading_unit(text_after(line, "in units of")));
      channel.uncorrected = says_uncorrected(line);
      identify(channel, previous);
    }
    if (!trimmed(line).empty()) previous = line;
  }

  std::optional<double> count = leading_number(line);
  if (const auto words = split_words(line, " \t,"); count && words.size() > 1) {
    channel.dt = to_number(words[1]);
  } else {
    count = leading_number(text_after(line, "npts"));
    channel.dt = leading_number(text_after(line, "dt"));
  }
  channel.values = read_samples(lines, stated_count(lines, count));
  expect_no_more_samples(lines);
  return only(std::move(channel));
}

}  // namespace peer
}  // namespace

const Format peer_format{"peer", false, peer::recognises, peer::read};

}  // namespace eccentra
