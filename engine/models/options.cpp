#include "engine/models/options.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {

OptionRule choice_rule(const std::string& name, const std::vector<std::string>& choices) {
  return {
      name, choices.front(), [name, choices](const std::string& spelling) {
        if (std::find(choices.begin(), choices.end(), spelling) == choices.end())
          throw InputError(fmt::format("{} cannot be '{}'; {}", name, spelling, suggest(spelling, choices)));
      }};
}

}  // namespace eccentra
