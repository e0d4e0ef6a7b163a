#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace eccentra {

/// The keys under [model] other than `kind`, each as it is spelled.
using ModelOptions = std::map<std::string, std::string>;

/// One such key.
struct OptionRule {
  std::string name;
  std::string fallback;  ///< If it is empty, the key stays absent unless it is given.
  /// Throws InputError with the cause and the cure; the caller knows the place.
  std::function<void(const std::string& spelling)> check;
};

/// The position of a key's value among the words that it takes.
/// @throws InputError naming the nearest of them.
std::size_t find_choice(const std::string& name, const std::string& spelling,
                        const std::vector<std::string>& choices);

/// A key that takes one of a few words. The first is its default.
OptionRule choice_rule(const std::string& name, const std::vector<std::string>& choices);

}  // namespace eccentra
