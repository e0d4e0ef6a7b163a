#include "support/inputs.hpp"

#include <sys/stat.h>

#include <cerrno>

#include "support/errors.hpp"

namespace eccentra {
namespace {

thread_local InputGuard* thread_guard = nullptr;

}  // namespace

InputGuard::InputGuard() : outer_(std::exchange(thread_guard, this)) {}

InputGuard::~InputGuard() { thread_guard = outer_; }

void InputGuard::note(std::filesystem::path input) {
  if (thread_guard != nullptr) thread_guard->noted_.push_back(std::move(input));
}

void InputGuard::check(const std::filesystem::path& output) {
  InputGuard* guard = thread_guard;
  struct stat target {};
  if (guard == nullptr || stat(output.c_str(), &target) != 0) return;
  for (std::filesystem::path& input : std::exchange(guard->noted_, {})) {
    struct stat found {};
    while (stat(input.c_str(), &found) != 0 && errno == ENOTDIR && input.has_relative_path())
      input = input.parent_path();
    if (S_ISREG(found.st_mode)) guard->known_[{found.st_dev, found.st_ino}] = std::move(input);
  }
  // The number of a file that has since been removed may have gone to another.
  std::error_code ignored;
  const auto same = guard->known_.find({target.st_dev, target.st_ino});
  if (same != guard->known_.end() && std::filesystem::equivalent(same->second, output, ignored))
    throw InputError(output.string(),
                     "is an input of this command or of its campaign, and is never replaced; choose another "
                     "name for the output");
}

}  // namespace eccentra
