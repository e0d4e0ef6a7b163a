#include "support/process.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <sstream>
#include <system_error>
#include <thread>

#include "support/interrupt.hpp"

extern "C" char** environ;  // NOLINT(readability-redundant-declaration): not every unistd.h has it

namespace eccentra {

std::string environment_variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

std::filesystem::path find_program(const std::string& name) {
  const auto if_runnable = [](const std::filesystem::path& file) {
    std::error_code absent;
    const bool runs = std::filesystem::is_regular_file(file, absent) && access(file.c_str(), X_OK) == 0;
    return runs ? std::filesystem::absolute(file, absent) : std::filesystem::path();
  };
  if (name.find('/') != std::string::npos) return if_runnable(name);
  const char* path = std::getenv("PATH");
  std::istringstream folders(std::string(path == nullptr ? "/bin:/usr/bin" : path) + ":");
  for (std::string folder; std::getline(folders, folder, ':');)
    if (auto file = if_runnable(std::filesystem::path(folder) / name); !file.empty()) return file;
  return {};
}

ChildProcess::ChildProcess(std::vector<std::string> words, const std::filesystem::path& log) {
  words.at(0) = find_program(words.at(0));
  if (words[0].empty()) throw std::system_error(ENOENT, std::generic_category());
  if (log.has_parent_path())  // posix_spawn itself cannot change folder before glibc 2.29
    words.insert(words.begin(), {"/bin/sh", "-c", R"(cd -P "$0" && exec "$@")",
                                 std::filesystem::absolute(log.parent_path())});
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (!log.empty()) {
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  }
  const int error = posix_spawn(&process_, words[0].c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::system_error(error, std::generic_category());
}

ChildProcess::~ChildProcess() {
  if (process_ > 0 && std::uncaught_exceptions() > 0) kill(process_, SIGTERM);
  while (process_ > 0 && waitpid(process_, &status_, 0) < 0 && errno == EINTR) continue;
}

bool ChildProcess::has_ended() {
  if (process_ > 0 && waitpid(process_, &status_, WNOHANG) != 0) process_ = 0;
  check_interrupt();
  if (process_ > 0) std::this_thread::sleep_for(std::chrono::milliseconds(2));
  return process_ == 0;
}

bool ChildProcess::wait() {
  while (!has_ended()) continue;
  return status_ == 0;
}

}  // namespace eccentra
