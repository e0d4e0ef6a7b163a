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

OptionRule choice_rule(const std::string& name, const std::vector<std::string>& choices) {
  return {name, choices.front(),
          [name, choices](const std::string& spelling) { find_choice(name, spelling, choices); }};
}

}  // namespace eccentra
