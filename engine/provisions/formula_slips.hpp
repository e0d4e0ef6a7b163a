#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

/// @throws InputError that shows the formula and points at a place in it.
[[noreturn]] void refuse_formula(const std::string& text, std::size_t position, const std::string& cause);

/// Catches what the parser would accept in a sense that the writer did not mean, or word obscurely.
/// @param values  The names of the variables and constants.
void refuse_slips(const std::string& text, const std::vector<std::string_view>& values);

}  // namespace eccentra
