#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace eccentra {

/// The user's files or options are wrong. The message gives the cause and the cure.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  /// @param where  The file and the place in it ("motions/a.csv:12"), or the option.
  InputError(const std::string& where, const std::string& message)
      : std::runtime_error(where + ": " + message) {}
};

/// The input was sound but the work could not be done: a full disk, a faulty device, an interrupt.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Receives a message about something that is allowed but that the user should know.
using Warn = std::function<void(const std::string&)>;

}  // namespace eccentra
