#pragma once

// The values that a key of a file may take.

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace eccentra {

/// The keys under [model] other than `kind`, each as it is spelled.
using ModelOptions = std::map<std::string, std::string>;

struct NumberRange {
  bool (*allows)(double value);
  const char* words;  ///< The rest of the sentence "it must be ...".

  /// @throws InputError with the cause and the cure; the caller knows the place.
  double checked(std::string_view name, double value) const;
};

/// The position of a key's value among the words that it takes.
/// @throws InputError naming the nearest of them.
std::size_t find_choice(const std::string& name, const std::string& spelling,
                        const std::vector<std::string>& choices);

}  // namespace eccentra
