// PEER's AT2: free text, a line with NPTS and DT, then the samples.

#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/header/sampling_statements.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace peer {

/// "npts= 4000, dt= .01 sec" or "4096 0.01 npts, dt", in lower case.
bool is_count_line(std::string_view line) { return contains(line, "npts") && contains(line, "dt"); }

/// Whether the samples that start at `lines` run on from line to line, and are not a table with a time
/// column.
bool samples_follow(Lines lines) {
  std::vector<double> values;
  for (int row = 0; row < 3 && lines.skip_blank(); ++row) {
    const std::string_view line = lines.next();
    if (!append_row(line, {}, values))
      return row > 0 || (!contains(line, ",") && !contains(line, ";") && leading_number(line));
  }
  return !(values.size() == 6 && values[0] < values[2] && values[2] < values[4]);
}

bool recognises(std::string_view head) {
  bool titled = head.starts_with("peer ") || head.starts_with("pacific engineering");
  Lines lines("", head);
  for (int i = 0; i < 20 && !lines.done(); ++i) {
    const std::string_view line = lines.next();
    titled = titled || contains(line, "in units of");
    if (is_count_line(line)) return titled && !line.starts_with('#') && samples_follow(lines);
  }
  return lines.done() && head.starts_with("peer ") && contains(head, "in units of");  // cut in its header
}

/// Takes the recording and the component from "KOBE 01/16/95 2046, NISHI-AKASHI, 090 (CUE)".
void identify(Channel& channel, std::string_view line) {
  for (line = trimmed(line); line.ends_with(')') && contains(line, "(");) {
    line = trimmed(line.substr(0, line.rfind('(')));
    if (line.ends_with(',')) line = trimmed(line.substr(0, line.size() - 1));
  }
  const std::size_t comma = line.rfind(',');
  if (comma == std::string_view::npos) return;
  const std::string_view label = trimmed(line.substr(comma + 1));
  channel.metadata = peer_title_metadata(line.substr(0, comma));
  if (split_words(label).size() > 2) return;
  channel.direction = label;
  if (label != "-" && !label.empty()) channel.recording = trimmed(line.substr(0, comma));
}

std::vector<Channel> read(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  Channel channel;
  std::vector<std::string_view> text;
  bool units_stated = false;
  while (text.empty() || !is_count_line(lowered(text.back()))) {
    const std::string_view line = lines.header_line();
    if (const std::size_t units = lowered(line).find("in units of"); units != std::string::npos) {
      refuse_other_quantity(file, line.substr(0, units));
      channel.to_si = acceleration_scale(file, leading_unit(text_after(line, "in units of")));
      channel.uncorrected = says_uncorrected(line);
      identify(channel, text.empty() ? "" : text.back());
      units_stated = true;
    }
    if (!trimmed(line).empty()) text.push_back(line);
  }
  if (!units_stated) {
    const ColumnTitle whole = read_description(text);
    refuse_kind(file, whole.kind);
    channel.to_si = acceleration_scale(file, whole.unit);
    if (text.size() > 2) identify(channel, text[1]);
  }
  if (contains(text[0], "WRITTEN BY ECCENTRA")) {
    RecordMetadata tagged = tagged_metadata(text[0]);
    // Its title may be another agency's, with the day first and the station before it.
    if (text.size() > 1 && contains(text[1], ", " + channel.metadata.station + ","))
      complete_metadata(tagged, channel.metadata);
    channel.metadata = tagged;
  }
  const StatedSampling sampling = read_sampling(std::span(text).last(1));
  channel.dt = sampling.dt;
  channel.values = read_last_samples(lines, stated_count(lines, sampling.count));
  return only(std::move(channel));
}

}  // namespace peer
}  // namespace

const Format peer_format{"peer", false, peer::recognises, peer::read};

}  // namespace eccentra
