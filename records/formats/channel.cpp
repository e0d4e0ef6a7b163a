#include "records/formats/channel.hpp"

#include <algorithm>
#include <cmath>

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

}  // namespace

NotAnAccelerogram::NotAnAccelerogram(const std::string& file, const std::string& reason)
    : InputError(file, reason + "; name a file of ground acceleration instead"), reason_(reason) {}

void refuse_quantity(const FileContent& file, const std::string& quantity) {
  throw NotAnAccelerogram(file.name, "it holds " + quantity + ", not an acceleration time series");
}

std::optional<double> acceleration_scale(const FileContent& file, const std::optional<Unit>& unit) {
  if (!unit || unit->dimension == Dimension::counts) return std::nullopt;
  if (unit->dimension != Dimension::acceleration) refuse_quantity(file, name_of(unit->dimension));
  return unit->to_si;
}

Orientation orientation_of(std::string_view label) {
  std::string word = lowered(label);
  std::erase_if(word, [](char letter) { return contains(" -+_/", std::string_view(&letter, 1)); });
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

bool all_whole(const std::vector<double>& values) {
  return std::all_of(values.begin(), values.end(), [](double value) { return value == std::floor(value); });
}

}  // namespace eccentra
