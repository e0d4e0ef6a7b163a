#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace eccentra {

/// JSON whose keys keep the order in which they were added.
using Json = nlohmann::ordered_json;

/// Indented text with a final newline. Bytes that are not UTF-8 become U+FFFD.
inline std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace eccentra
