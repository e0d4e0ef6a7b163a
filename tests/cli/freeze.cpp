// Loaded into the program by the tests of interruptions, so that none of them depends on the machine's speed.
// The steady clock gains three seconds at every reading, so each finished block goes to the disk at once. The
// process then stops itself, as SIGSTOP would, before the sync whose number is in FREEZE_AT_SYNC.

#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>

std::chrono::steady_clock::time_point std::chrono::steady_clock::now() noexcept {
  static std::atomic<long> readings = 0;
  return time_point(seconds(3 * ++readings));
}

extern "C" int fsync(int fd) {
  static std::atomic<long> syncs = 0;
  const char* moment = std::getenv("FREEZE_AT_SYNC");
  if (moment != nullptr && ++syncs == std::strtol(moment, nullptr, 10)) std::raise(SIGSTOP);
  return static_cast<int>(syscall(SYS_fsync, fd));
}
