#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

/// The `name` of each item.
template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// The cure for an unknown name: "did you mean 'x'? Choose from: x, y, z", or the list alone when no
/// choice is close.
std::string suggest(std::string_view unknown, const std::vector<std::string>& choices);

/// The position of a name among those of its kind.
/// @throws InputError such as "unknown method 'x'; " with that cure, if it is not there.
std::size_t find_name(std::string_view kind, std::string_view name, const std::vector<std::string>& names);

}  // namespace eccentra
