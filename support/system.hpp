#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <vector>

// Every call that only Linux or its C library has. On other systems, and in a build with ECCENTRA_POSIX_ONLY,
// each function falls back on what its comment gives after "Elsewhere".

namespace eccentra {

/// The processors that this process may run on. Elsewhere: all of them.
std::vector<int> allowed_processors();

/// The running program's file, with links followed; empty if unknown. Elsewhere: found from its name.
std::filesystem::path own_executable();

struct MemoryInUse {
  std::size_t address_space = 0;  ///< Bytes that count towards RLIMIT_AS.
  std::size_t data = 0;           ///< Bytes that count towards RLIMIT_DATA.
};

/// Elsewhere: the most that has been resident, for both.
MemoryInUse memory_in_use();

/// Stops malloc from setting address space aside for each thread. Elsewhere: nothing.
void share_one_heap();

/// Asks for a stretch of memory to be held in huge pages. Elsewhere: nothing.
void prefer_huge_pages(void* start, std::size_t bytes);

/// Asks for a stretch of an open file to go to the disk, without waiting. Elsewhere: nothing.
void start_writing_back(int descriptor, std::uint64_t offset, std::size_t bytes);

/// Waits until an open file's content is on the disk, and returns as fsync does. Elsewhere: fsync.
int sync_file_content(int descriptor);

/// Asks for no more of an open file to be cached than is read. Elsewhere: nothing.
void forbid_reading_ahead(int descriptor);

enum class LockAction {
  take,     ///< Fails if another has any of the bytes.
  await,    ///< Takes them when they are free.
  release,  ///< Gives up those that are held.
  probe     ///< Fails as `take` would, and takes nothing.
};

/// Acts on an exclusive lock of some bytes of a file. The lock belongs to the descriptor, so it keeps threads
/// apart too. Elsewhere: it belongs to the process, which loses it on closing any descriptor of that file.
/// @param count  0 for all bytes from `first` on.
/// @return 0, EAGAIN if another has the lock, or the system's reason for failing.
int lock_bytes(int descriptor, LockAction action, std::size_t first, std::size_t count);

}  // namespace eccentra
