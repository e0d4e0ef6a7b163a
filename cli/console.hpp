#pragma once

#include <string>
#include <string_view>

namespace eccentra::cli {

/// Writes data to standard output.
/// @throws RunError if it cannot be written, as on a full disk.
void print(std::string_view text);

/// Writes a line to standard error.
void note(const std::string& message);

/// Writes a line to standard error, marked as a warning.
void warn(const std::string& message);

}  // namespace eccentra::cli
