#pragma once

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
  std::string fallback;
  /// Throws InputError with the cause and the cure; the caller knows the place.
  std::function<void(const std::string& spelling)> check;
};

/// A key that takes one of a few words. The first is its default.
OptionRule choice_rule(const std::string& name, const std::vector<std::string>& choices);

}  // namespace eccentra
