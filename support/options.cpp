#include "support/options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {

std::size_t find_choice(const std::string& name, const std::string& spelling,
                        const std::vector<std::string>& choices) {
  const auto found = std::find(choices.begin(), choices.end(), spelling);
  if (found == choices.end())
    throw InputError(fmt::format("{} cannot be '{}'; {}", name, spelling, suggest(spelling, choices)));
  return static_cast<std::size_t>(found - choices.begin());
}

double NumberRange::checked(std::string_view name, double value) const {
  if (!allows(value)) throw InputError(fmt::format("{} is {:g}; it must be {}", name, value, words));
  return value;
}

}  // namespace eccentra
