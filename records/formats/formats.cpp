#include "records/formats/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "records/limits.hpp"
#include "records/text/encoding.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

constexpr std::size_t head_bytes = 4096;

/// In the order in which they are tried.
constexpr std::array all_formats{
    &miniseed_format, &sac_format,   &esm_format,   &resorce_format, &knet_format, &cosmos_format,
    &geonet_format,   &csmip_format, &smc_format,   &afad_format,    &cwb_format,  &asa_format,
    &bhrc_format,     &usc_format,   &shake_format, &peer_format,    &table_format};

/// Refuses a text that stops in its last number's exponent or before it, which multiplies that sample
/// although the count of samples is still right.
void check_last_number(const FileContent& file) {
  constexpr std::size_t compared = 6;
  const std::string_view text = file.bytes;
  if (text.empty() || is_blank(text.back())) return;
  const auto lines = split_words(text.substr(text.size() - std::min<std::size_t>(text.size(), 1024)), "\r\n");
  if (lines.size() < compared + 2) return;
  const auto last_word = [](std::string_view line) {
    const auto words = split_words(line, " \t,;");
    return words.empty() ? line : words.back();
  };
  const auto exponent_length = [](std::string_view word) {
    return word.size() - std::min(word.size(), word.find_last_of("eEdD"));
  };
  const std::string_view last = last_word(lines.back());
  const double size = std::abs(to_number(last).value_or(0));
  if (size < 0.1) return;
  for (std::size_t i = 2; i < compared + 2; ++i) {
    const std::string_view word = last_word(lines[lines.size() - i]);
    const auto value = to_number(word);
    if (!value || exponent_length(word) <= exponent_length(last) || 5 * std::abs(*value) > size) return;
  }
  throw InputError(file.name, fmt::format("the file stops inside its last number, {}, so it is truncated; "
                                          "download it again",
                                          excerpt(last)));
}

ParsedFile read_as(const Format& format, const FileContent& file) {
  ParsedFile parsed{std::string(format.name), format.read(file)};
  if (!format.binary) {
    check_last_number(file);
    parsed.clues = HeaderClues(file.bytes);
  }
  if (parsed.channels.size() > most_channels)
    throw InputError(file.name, fmt::format("it has {} channels, but the limit is {}; split the file",
                                            parsed.channels.size(), most_channels));
  for (Channel& channel : parsed.channels) {
    channel.direction = printable(channel.direction);
    if (channel.orientation == Orientation::unknown) channel.orientation = orientation_of(channel.direction);
  }
  return parsed;
}

}  // namespace

bool could_be_record(std::string_view head) {
  const std::string text = decode_text(std::string(head));
  return std::any_of(all_formats.begin(), all_formats.end(),
                     [&](const Format* format) { return format->recognises(format->binary ? head : text); });
}

ParsedFile parse_file(const std::string& name, std::string bytes, const ReadOptions& options,
                      const std::function<const Inventory&()>& inventory, bool named, bool sheet) {
  if (bytes.empty()) throw InputError(name, "the file is empty; download it again, or remove it");
  refuse_foreign_file(name, std::string_view(bytes).substr(0, head_bytes));
  for (const Format* format : all_formats)
    if (format->binary && format->recognises(bytes))
      return read_as(*format, {name, bytes, options, inventory, named});
  if (is_station_xml(bytes)) throw NotAnAccelerogram(name, "it is StationXML, which describes instruments");

  const std::string text = plain_punctuation(decode_text(std::move(bytes)));
  const std::string head = lowered(trimmed(std::string_view(text).substr(0, head_bytes)));
  for (const Format* format : all_formats)
    if (!format->binary && format->recognises(head))
      return read_as(*format, {name, text, options, inventory, named, sheet});
  refuse_unknown_format(name);
}

void refuse_unknown_format(const std::string& file, const std::string& sign) {
  throw NotAnAccelerogram(
      file, "no reader recognises its format" + (sign.empty() ? "" : " (" + sign + ")"),
      "save the record as columns of time and acceleration, with # before any other line. "
      "The agencies' formats that are read are AFAD, ASA, BHRC, COSMOS, CSMIP, CWB, ESM, GeoNet, "
      "K-NET, miniSEED, PEER, RESORCE, SAC, SHAKE, SMC and USC");
}

}  // namespace eccentra
