#include "io/run/work_lock.hpp"

#include <fcntl.h>

#include <cerrno>

#include "io/run/output_checks.hpp"
#include "support/system.hpp"

namespace eccentra {
namespace {

constexpr std::size_t to_the_end = 0;

}  // namespace

WorkLock::WorkLock(const WorkFolder& folder, const std::optional<Shard>& shard, const Warn& warn)
    : folder_(folder), shard_(shard) {
  do {  // a run that finishes removes the folder, perhaps while this one waits
    std::error_code error;
    std::filesystem::create_directory(folder.path(), error);
    if (error) refuse_work_folder(folder, error);
    file_.emplace(folder.lock_file(), O_RDWR | O_CREAT);
    has_locks_ = lock_bytes(file_->descriptor(), LockAction::await, 0, 1) == 0;
  } while (has_locks_ && !is_current());
  if (!has_locks_)
    warn(folder.path().string() +
         " is on a file system without locks, so a second start of this run would go unnoticed");
  claim(shard);
}

void WorkLock::claim(const std::optional<Shard>& shard) const {
  if (!has_locks_ || lock_bytes(file_->descriptor(), LockAction::take, shard ? shard->number : 1,
                                shard ? 1 : to_the_end) == 0)
    return;
  throw InputError(
      folder_.output().string(),
      "another process is already running on this output; wait for it, stop it, or choose another output");
}

void WorkLock::hold_all() const { claim(std::nullopt); }

void WorkLock::end_set_up() const {
  if (shard_) lock_bytes(file_->descriptor(), LockAction::release, shard_->number + 1, to_the_end);
  lock_bytes(file_->descriptor(), LockAction::release, 0, shard_ ? shard_->number : 1);
}

bool WorkLock::is_current() const { return file_->is_current(); }

bool WorkLock::is_held(const WorkFolder& folder) {
  if (!std::filesystem::exists(folder.lock_file())) return false;
  const PosixFile file(folder.lock_file(), O_RDONLY);
  return lock_bytes(file.descriptor(), LockAction::probe, 0, to_the_end) == EAGAIN;
}

}  // namespace eccentra
