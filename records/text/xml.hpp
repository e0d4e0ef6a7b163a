#pragma once

// XML by local names, whatever namespace prefixes a file uses.

#include <pugixml.hpp>
#include <string_view>
#include <vector>

namespace eccentra::xml {

inline std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

inline std::vector<pugi::xml_node> children(const pugi::xml_node& parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node& node : parent.children())
    if (local_name(node.name()) == name) found.push_back(node);
  return found;
}

/// The first of those; an empty node if there is none.
inline pugi::xml_node child(const pugi::xml_node& parent, std::string_view name) {
  return parent.find_child([name](const pugi::xml_node& node) { return local_name(node.name()) == name; });
}

}  // namespace eccentra::xml
