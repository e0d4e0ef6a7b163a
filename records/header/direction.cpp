#include "records/header/direction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace direction {

constexpr Direction towards(double azimuth) { return {Orientation::horizontal, azimuth}; }
constexpr Direction one_of(std::string_view couple, int place) {
  return {Orientation::horizontal, std::nullopt, couple, place};
}

struct Spellings {
  std::string_view words;  ///< In lower case, without accents, spaces or hyphens.
  Direction meaning;
};

// Agencies differ over the positive sense of "WE" and "SN", so those give no azimuth.
constexpr auto labels = std::to_array<Spellings>({
    {"up down dwn dn ud du updown u v z ver vrt vert vertical vertikal verticale arriba abajo",
     {Orientation::vertical}},
    {"n ns north nor northsouth norte nortesur nord nordsud", towards(0)},
    {"e ew eo east eas eastwest este esteoeste est estouest", towards(90)},
    {"s south sou sur sud", towards(180)},
    {"w o west wes oeste ouest", towards(270)},
    {"ne northeast noreste", towards(45)},
    {"se southeast sureste", towards(135)},
    {"sw southwest suroeste", towards(225)},
    {"nw northwest noroeste", towards(315)},
    {"sn southnorth surnorte", one_of("compass", 1)},
    {"we oe westeast oesteeste", one_of("compass", 2)},
    {"l ln lng lon long longitudinal r radial", one_of("structure", 1)},
    {"t tr trn tra tran trans transv transverse transversal", one_of("structure", 2)},
    {"h1 hor1 horiz1 horizontal1", one_of("numbered", 1)},
    {"h2 hor2 horiz2 horizontal2", one_of("numbered", 2)},
    {"x", one_of("axes", 1)},
    {"y", one_of("axes", 2)},
    {"fn faultnormal", one_of("fault", 1)},
    {"fp faultparallel", one_of("fault", 2)},
    {"h hor horiz horizontal", {Orientation::horizontal}},
});

Direction looked_up(std::string_view word) {
  for (const Spellings& row : labels)
    for (const std::string_view spelling : split_words(row.words))
      if (spelling == word) return row.meaning;
  return {};
}

std::optional<double> plain_angle(std::string_view word) {
  return word.find_first_not_of("0123456789.") == std::string_view::npos ? to_number(word) : std::nullopt;
}

/// The azimuth of a compass bearing such as "s16w"; "o" is Spanish for "w".
std::optional<double> compass_azimuth(std::string_view word) {
  if (word.size() < 3 || !contains("ns", word.substr(0, 1)) || !contains("ewo", word.substr(word.size() - 1)))
    return std::nullopt;
  const auto angle = plain_angle(word.substr(1, word.size() - 2));
  if (!angle || *angle > 360) return std::nullopt;
  const double east_of_north = word[0] == 'n' ? *angle : 180 - *angle;
  return std::fmod(360 + (word.back() == 'e' ? east_of_north : -east_of_north), 360);
}

/// A SEED channel code has a band, an instrument and an orientation, as in "hne".
Direction of_seed_code(std::string_view word) {
  if (word.size() != 3 || !contains("bcdefghlms", word.substr(0, 1)) || !contains("nlgh", word.substr(1, 1)))
    return {};
  if (word.starts_with("ch") && is_digit(word[2])) return {};  // a channel's number
  if (word[2] == '1' || word[2] == '2') return one_of("numbered", word[2] - '0');
  return contains("znert", word.substr(2)) ? looked_up(word.substr(2)) : Direction();
}

std::string bare_label(std::string_view label) {
  std::string word = folded(label);
  for (const std::string_view degrees : {"degrees", "grados", "deg", "\u00B0", "\u00BA"})
    if (const std::size_t at = word.find(degrees); at != std::string::npos) word.erase(at, degrees.size());
  const bool number = std::any_of(word.begin(), word.end(), is_digit);
  std::erase_if(word, [number](char letter) {
    return contains(" -+_/()\"", {&letter, 1}) || (letter == '.' && !number);
  });
  return word;
}

}  // namespace direction
}  // namespace

Direction parse_direction(std::string_view label) {
  using namespace direction;
  const std::string word = bare_label(label);
  if (const auto angle = plain_angle(word)) {
    if (*angle > 360) return {};
    // A hyphen before "090" or a letter only fills out the label.
    const bool negative = trimmed(label).starts_with('-') && !contains(label, "--") && word[0] != '0';
    return towards(negative ? 360 - *angle : *angle);
  }
  if (const auto azimuth = compass_azimuth(word)) return towards(*azimuth);
  const bool numbered = word.size() > 1 && is_digit(word.back());  // a sensor's or channel's: "UD2", "L1"
  for (const Direction& found : {looked_up(word), of_seed_code(word),
                                 numbered ? looked_up(word.substr(0, word.size() - 1)) : Direction()})
    if (found.orientation != Orientation::unknown) return found;
  return {};
}

double skew_between(double one, double other) { return std::abs(std::fmod(std::abs(one - other), 180) - 90); }

}  // namespace eccentra
