#pragma once

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

namespace eccentra {

/// Empty if it is not set.
std::string environment_variable(const char* name);

/// The absolute path of a program, found on the PATH unless its name has a slash; empty if there is none.
std::filesystem::path find_program(const std::string& name);

/// Another program, found on the PATH. No shell interprets its words. It is waited for when this ends,
/// and told to end first if an exception is passing.
class ChildProcess {
 public:
  /// @param words  The program's name and its arguments.
  /// @param log    If set, the program works in this file's folder, reads nothing, and writes its messages to
  /// it.
  /// @throws std::system_error if it cannot be started.
  explicit ChildProcess(std::vector<std::string> words, const std::filesystem::path& log = {});
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Waits for a moment at most.
  /// @throws RunError as check_interrupt() does.
  bool has_ended();

  /// Whether it ended with the exit code 0.
  bool wait();

 private:
  pid_t process_ = 0;
  int status_ = -1;
};

}  // namespace eccentra
