#include "engine/provisions/design.hpp"

#include <fmt/format.h>

namespace eccentra {

std::string design_words(const Design& design) {
  const bool named = !design.name.empty();
  std::string words = design.name;
  if (!named && design.primary) words = design.primary->text();
  if (!named && design.secondary)
    words += fmt::format("{}{} on the stiff side", words.empty() ? "" : ", with ", design.secondary->text());
  words += fmt::format(" ({} accidental eccentricity", design.accidental ? "with" : "without");
  if (!named && design.accidental) words += " " + design.accidental->text();
  if (!named && !design.relief) words += ", no relief";
  if (design.equal_strength) words += ", at equal strength";
  if (design.strength_factor) words += ", strength times " + design.strength_factor->text();
  return words + ")";
}

}  // namespace eccentra
