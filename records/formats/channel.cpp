#include "records/formats/channel.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/formats/blocks.hpp"
#include "records/text/strings.hpp"

namespace eccentra {

std::vector<Channel> only(Channel channel) {
  std::vector<Channel> channels;
  channels.push_back(std::move(channel));
  return channels;
}

void extend_recording(Channel& channel, std::initializer_list<std::string_view> phrases) {
  for (const std::string_view phrase : phrases)
    for (const std::string_view word : split_words(phrase))
      channel.recording.append(channel.recording.empty() ? "" : " ").append(word);
}

void take_pairs(Channel& channel, const std::vector<double>& pairs) {
  channel.times = column_of(pairs, 0, 2);
  channel.values = column_of(pairs, 1, 2);
}

NotAnAccelerogram::NotAnAccelerogram(const std::string& file, const std::string& reason,
                                     const std::string& cure)
    : InputError(file, reason + "; " + cure), reason_(reason) {}

std::string how_to_insist() {
  return "if it is ground acceleration all the same, " + how_to_set("insist", "true");
}

void refuse_quantity(const FileContent& file, const std::string& quantity) {
  throw NotAnAccelerogram(file.name, "it holds " + quantity + ", not an acceleration time series");
}

void refuse_kind(const FileContent& file, ColumnKind kind) {
  if (kind == ColumnKind::spectrum) refuse_quantity(file, "a spectrum");
  if (kind == ColumnKind::velocity) refuse_quantity(file, "velocity");
  if (kind == ColumnKind::displacement) refuse_quantity(file, "displacement");
}

void refuse_other_quantity(const FileContent& file, std::string_view title) {
  refuse_kind(file, quantity_named_in(title));
}

bool says_uncorrected(std::string_view text) {
  const std::string lower = lowered(text);
  return contains(lower, "uncorrected") || contains(lower, "unprocessed");
}

std::optional<double> acceleration_scale(const FileContent& file, const std::optional<Unit>& unit) {
  if (!unit || unit->dimension == Dimension::counts) return std::nullopt;
  if (unit->dimension != Dimension::acceleration) refuse_quantity(file, name_of(unit->dimension));
  return unit->to_si;
}

bool all_whole(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(), [](double value) { return value == std::floor(value); });
}

}  // namespace eccentra
