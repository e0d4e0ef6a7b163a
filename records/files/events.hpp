#pragma once

#include <string>
#include <vector>

#include "records/remarks.hpp"

namespace eccentra {

/// Gives each earthquake one name. Names are the same if they differ only in case, accents and punctuation
/// or by one minute, or if one only dates the earthquake more closely: "Kobe 1995" and "KOBE 1995-01-16
/// 20:46". Different names with the same origin time get a remark.
void unify_events(const std::vector<std::string*>& events, std::vector<Remark>& remarks);

}  // namespace eccentra
