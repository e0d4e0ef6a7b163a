#pragma once

#include <functional>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>
#include <system_error>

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

/// What went wrong, in words for the user. It allocates nothing, since memory may have run out.
inline const char* cause_of(const std::exception& error) {
  const auto* system = dynamic_cast<const std::system_error*>(&error);
  const bool no_thread = (system != nullptr && system->code() == std::errc::resource_unavailable_try_again) ||
                         std::string_view(error.what()).starts_with("pthread_create");
  if (no_thread)
    return "out of memory or of processes, so a thread cannot start; raise the limit (see ulimit -v and -u), "
           "or use fewer threads";
  return dynamic_cast<const std::bad_alloc*>(&error) == nullptr
             ? error.what()
             : "out of memory; raise the limit on this process (see ulimit -v), or use fewer threads";
}

/// Does some work, and gives a place to the InputError that it may throw.
template <class Work>
auto at_place(const std::string& where, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(where, error.what());
  }
}

/// Receives a message about something that is allowed but that the user should know.
using Warn = std::function<void(const std::string&)>;

}  // namespace eccentra
