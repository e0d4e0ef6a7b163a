// Built twice: into test_support, and with the fallbacks into test_posix_only.

#include "support/system.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <string>

#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"

namespace eccentra {
namespace {

/// What an action on the lock gives in another process, which then ends.
int in_other_process(const std::filesystem::path& file, LockAction action, std::size_t first,
                     std::size_t count) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(lock_bytes(open(file.c_str(), O_RDWR), action, first, count));
  }
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  REQUIRE(WIFEXITED(status));
  return WEXITSTATUS(status);
}

TEST_CASE("locked bytes are refused to another process until they are released") {
  const test::ScratchFolder folder;
  const auto file = folder.write("lock", "");
  const int descriptor = open(file.c_str(), O_RDWR);
  REQUIRE(lock_bytes(descriptor, LockAction::probe, 0, 0) == 0);
  CHECK(in_other_process(file, LockAction::take, 0, 0) == 0);

  REQUIRE(lock_bytes(descriptor, LockAction::await, 3, 0) == 0);
  CHECK(in_other_process(file, LockAction::take, 1000, 1) == EAGAIN);
  CHECK(in_other_process(file, LockAction::probe, 0, 0) == EAGAIN);
  CHECK(in_other_process(file, LockAction::await, 0, 3) == 0);

  REQUIRE(lock_bytes(descriptor, LockAction::release, 4, 0) == 0);
  CHECK(in_other_process(file, LockAction::take, 4, 0) == 0);
  CHECK(in_other_process(file, LockAction::take, 3, 1) == EAGAIN);

  close(descriptor);
  CHECK(in_other_process(file, LockAction::probe, 0, 0) == 0);
  CHECK(lock_bytes(descriptor, LockAction::take, 0, 1) == EBADF);
}

TEST_CASE("the allowed processors are in order, and no more than the machine has") {
  const std::vector<int> processors = allowed_processors();
  REQUIRE(!processors.empty());
  CHECK(std::adjacent_find(processors.begin(), processors.end(), std::greater_equal()) == processors.end());
  CHECK(processors.size() <= static_cast<std::size_t>(sysconf(_SC_NPROCESSORS_CONF)));
}

TEST_CASE("the program finds its own file") {
  const std::filesystem::path file = own_executable();
  CHECK(file.is_absolute());
  CHECK(std::filesystem::is_regular_file(file));
#ifdef ECCENTRA_POSIX_ONLY
  CHECK(file.filename() == "test_posix_only");
#else
  CHECK(file.filename() == "test_support");
#endif
}

TEST_CASE("memory that has been written to counts as in use") {
  constexpr std::size_t bytes = 64 << 20;
  std::vector<char> block(bytes, 1);
  prefer_huge_pages(block.data(), bytes);
  const MemoryInUse in_use = memory_in_use();
  CHECK(in_use.data >= bytes);
  CHECK(in_use.address_space >= in_use.data);
  CHECK(block.back() == 1);
}

TEST_CASE("hints leave a file as it was written, and a failed sync is reported") {
  const test::ScratchFolder folder;
  const auto file = folder.write("values", "");
  const int descriptor = open(file.c_str(), O_RDWR);
  forbid_reading_ahead(descriptor);
  REQUIRE(write(descriptor, "peak", 4) == 4);
  start_writing_back(descriptor, 0, 4);
  CHECK(sync_file_content(descriptor) == 0);
  close(descriptor);
  CHECK(sync_file_content(descriptor) == -1);
  std::string text;
  std::ifstream(file) >> text;
  CHECK(text == "peak");
}

}  // namespace
}  // namespace eccentra
