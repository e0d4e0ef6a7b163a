#include "support/system.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <numeric>
#include <thread>

#if defined(__linux__) && defined(__GLIBC__) && !defined(ECCENTRA_POSIX_ONLY)
#define ECCENTRA_LINUX
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>

#include <array>
#include <fstream>
#else
#include <dlfcn.h>
#include <sys/resource.h>

#include "support/process.hpp"
#endif

namespace eccentra {
namespace {

struct LockCommands {
  int set;
  int set_and_wait;
  int get;
};

std::vector<int> all_processors() {
  std::vector<int> processors(std::max(1U, std::thread::hardware_concurrency()));
  std::iota(processors.begin(), processors.end(), 0);
  return processors;
}

}  // namespace

#ifdef ECCENTRA_LINUX

constexpr LockCommands lock_commands{F_OFD_SETLK, F_OFD_SETLKW, F_OFD_GETLK};

std::vector<int> allowed_processors() {
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof mask, &mask) != 0) return all_processors();
  std::vector<int> processors;
  for (int processor = 0; processor < CPU_SETSIZE; ++processor)
    if (CPU_ISSET(processor, &mask)) processors.push_back(processor);
  return processors;
}

std::filesystem::path own_executable() {
  std::error_code unknown;
  return std::filesystem::read_symlink("/proc/self/exe", unknown);
}

MemoryInUse memory_in_use() {
  std::array<std::size_t, 6> pages{};  // in all, and five parts, of which the last is data
  std::ifstream usage("/proc/self/statm");
  for (std::size_t& count : pages) usage >> count;
  const auto page_bytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  return {pages.front() * page_bytes, pages.back() * page_bytes};
}

void share_one_heap() { mallopt(M_ARENA_MAX, 1); }

void prefer_huge_pages(void* start, std::size_t bytes) { madvise(start, bytes, MADV_HUGEPAGE); }

void start_writing_back(int descriptor, std::uint64_t offset, std::size_t bytes) {
  sync_file_range(descriptor, static_cast<off_t>(offset), static_cast<off_t>(bytes), SYNC_FILE_RANGE_WRITE);
}

int sync_file_content(int descriptor) { return fdatasync(descriptor); }

void forbid_reading_ahead(int descriptor) { posix_fadvise(descriptor, 0, 0, POSIX_FADV_RANDOM); }

#else

constexpr LockCommands lock_commands{F_SETLK, F_SETLKW, F_GETLK};

std::vector<int> allowed_processors() { return all_processors(); }

std::filesystem::path own_executable() {
  Dl_info image{};
  if (dladdr(&lock_commands, &image) == 0 || image.dli_fname == nullptr) return {};
  std::error_code unknown;
  return std::filesystem::canonical(find_program(image.dli_fname), unknown);
}

MemoryInUse memory_in_use() {
#ifdef __APPLE__
  constexpr std::size_t unit_bytes = 1;
#else
  constexpr std::size_t unit_bytes = 1024;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const std::size_t bytes = static_cast<std::size_t>(usage.ru_maxrss) * unit_bytes;
  return {bytes, bytes};
}

void share_one_heap() {}

void prefer_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}

void start_writing_back(int /*descriptor*/, std::uint64_t /*offset*/, std::size_t /*bytes*/) {}

int sync_file_content(int descriptor) { return fsync(descriptor); }

void forbid_reading_ahead(int /*descriptor*/) {}

#endif

int lock_bytes(int descriptor, LockAction action, std::size_t first, std::size_t count) {
  struct flock range {};
  range.l_type = action == LockAction::release ? F_UNLCK : F_WRLCK;
  range.l_whence = SEEK_SET;
  range.l_start = static_cast<off_t>(first);
  range.l_len = static_cast<off_t>(count);
  const int command = action == LockAction::probe   ? lock_commands.get
                      : action == LockAction::await ? lock_commands.set_and_wait
                                                    : lock_commands.set;
  while (fcntl(descriptor, command, &range) != 0)
    if (errno != EINTR)
      return errno == EACCES ? EAGAIN : errno;  // POSIX allows either for a lock that is held
  return action == LockAction::probe && range.l_type != F_UNLCK ? EAGAIN : 0;
}

}  // namespace eccentra
