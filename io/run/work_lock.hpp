#pragma once

#include <optional>

#include "io/output/posix_file.hpp"
#include "io/run/work_folder.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// A process's claim on a work folder, which the system drops however the process ends. Shards may work side
/// by side, each holding its own byte of the lock file; anything else holds every shard's byte. Byte 0 lets
/// one process at a time set the folder up.
///
/// Where the file system has no locks, or none that other machines see, runs still cannot mix their work:
/// each has its own journal, and only those of one campaign share a file of values.
class WorkLock {
 public:
  /// Makes the folder if need be, and starts setting up.
  /// @throws InputError if another process holds the same work, or the folder cannot be made.
  WorkLock(const WorkFolder& folder, const std::optional<Shard>& shard, const Warn& warn);

  /// Holds the whole folder until the set-up ends.
  /// @throws InputError if another process is working in it.
  void hold_all() const;

  void end_set_up() const;

  /// False once the folder has been removed, even if another process has made it again.
  bool is_current() const;

  /// Whether some process is working in the folder.
  static bool is_held(const WorkFolder& folder);

 private:
  void claim(const std::optional<Shard>& shard) const;

  const WorkFolder& folder_;
  std::optional<Shard> shard_;
  std::optional<PosixFile> file_;
  bool has_locks_ = true;
};

}  // namespace eccentra
