#include "cli/console.hpp"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "support/errors.hpp"

namespace eccentra::cli {

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
    throw RunError("cannot write to standard output: " + std::generic_category().message(errno));
}

void note(const std::string& message) { std::fputs((message + "\n").c_str(), stderr); }

void warn(const std::string& message) { note("warning: " + message); }

}  // namespace eccentra::cli
