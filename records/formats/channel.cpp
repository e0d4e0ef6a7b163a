#include "records/formats/channel.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/formats/blocks.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

/// A SEED channel code: band, instrument and orientation, as in "hne".
bool is_seed_code(std::string_view label) {
  return label.size() == 3 && contains("bcdefghlms", label.substr(0, 1)) &&
         contains("nlgh", label.substr(1, 1));
}

/// A compass bearing such as "s16w".
bool is_bearing(std::string_view label) {
  return label.size() >= 3 && contains("ns", label.substr(0, 1)) &&
         contains("ew", label.substr(label.size() - 1)) && to_number(label.substr(1, label.size() - 2));
}

std::string bare_label(std::string_view label) {
  std::string word = lowered(label);
  std::erase_if(word, [](char letter) { return contains(" -+_/", std::string_view(&letter, 1)); });
  return word;
}

}  // namespace

std::vector<Channel> only(Channel channel) {
  std::vector<Channel> channels;
  channels.push_back(std::move(channel));
  return channels;
}

std::vector<Channel> read_each(const FileContent& file, Channel (*read_channel)(const FileContent&, Lines&)) {
  Lines lines(file.name, file.bytes);
  std::vector<Channel> channels;
  while (lines.skip_blank()) channels.push_back(read_channel(file, lines));
  return channels;
}

void extend_recording(Channel& channel, std::string_view words) {
  for (const std::string_view word : split_words(words))
    channel.recording.append(channel.recording.empty() ? "" : " ").append(word);
}

void take_pairs(Channel& channel, const std::vector<double>& pairs) {
  channel.times = column_of(pairs, 0, 2);
  channel.values = column_of(pairs, 1, 2);
}

NotAnAccelerogram::NotAnAccelerogram(const std::string& file, const std::string& reason)
    : InputError(file, reason + "; name a file of ground acceleration instead"), reason_(reason) {}

void refuse_quantity(const FileContent& file, const std::string& quantity) {
  throw NotAnAccelerogram(file.name, "it holds " + quantity + ", not an acceleration time series");
}

void refuse_other_quantity(const FileContent& file, std::string_view title) {
  const std::string lower = lowered(title);
  if (contains(lower, "spectr")) refuse_quantity(file, "a spectrum");
  if (contains(lower, "accel")) return;
  if (contains(lower, "veloc")) refuse_quantity(file, "velocity");
  if (contains(lower, "displ")) refuse_quantity(file, "displacement");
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

Orientation orientation_of(std::string_view label) {
  std::string word = bare_label(label);
  if (const auto azimuth = to_number(word))
    return *azimuth <= 360 ? Orientation::horizontal : Orientation::unknown;
  if (is_bearing(word)) return Orientation::horizontal;
  if (is_seed_code(word) && word[2] == 'z') return Orientation::vertical;
  if (is_seed_code(word) && contains("ne12rt", word.substr(2))) return Orientation::horizontal;
  if (word.size() > 1 && is_digit(word.back())) word.pop_back();  // "UD2", "H1"
  if (word.starts_with("vert") ||
      is_one_of(word, {"up", "down", "dwn", "dn", "ud", "du", "updown", "u", "v", "ver", "vrt", "z"}))
    return Orientation::vertical;
  if (word.starts_with("hor") || word.starts_with("long") || word.starts_with("tran") ||
      is_one_of(word,
                {"n",          "s",        "e", "w", "ns", "sn", "ew", "we", "north", "south", "east", "west",
                 "northsouth", "eastwest", "h", "l", "t",  "ln", "tr", "x",  "y",     "fn",    "fp"}))
    return Orientation::horizontal;
  return Orientation::unknown;
}

std::optional<double> azimuth_of(std::string_view label) {
  std::string word = bare_label(label);
  // A lone digit is a channel's number, as in KiK-net.
  if (const auto azimuth = to_number(word))
    return *azimuth <= 360 && (word.size() > 1 || *azimuth == 0) ? azimuth : std::nullopt;
  if (is_bearing(word)) {
    const double angle = to_number(word.substr(1, word.size() - 2)).value_or(0);
    const double east_of_north = word[0] == 'n' ? angle : 180 - angle;
    return word.back() == 'e' ? east_of_north : 360 - east_of_north;
  }
  if (is_seed_code(word)) word.erase(0, 2);
  if (is_one_of(word, {"n", "ns", "north"})) return 0;
  if (is_one_of(word, {"e", "ew", "east"})) return 90;
  return std::nullopt;
}

bool all_whole(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(), [](double value) { return value == std::floor(value); });
}

}  // namespace eccentra
