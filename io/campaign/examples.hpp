#pragma once

// The files of examples/, which are compiled in.

#include <span>
#include <string>
#include <string_view>

#include "support/errors.hpp"

namespace eccentra {

struct Example {
  std::string_view name;
  std::string_view text;

  bool is_building() const;
  /// The first sentence of its opening comment.
  std::string summary() const;
};

std::span<const Example> all_examples();

/// @throws InputError naming the nearest spelling.
const Example& find_example(std::string_view name);

/// The example's text. If its suite is not installed, synthetic motions stand in, with a warning.
std::string runnable_text(std::string_view text, const Warn& warn);

}  // namespace eccentra
