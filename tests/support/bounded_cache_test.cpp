#include "support/bounded_cache.hpp"

#include <atomic>
#include <cstdint>
#include <thread>
#include <vector>

#include "tests/harness/catch.hpp"

namespace eccentra {
namespace {

struct Counted {
  explicit Counted(std::atomic<int>* made) { ++*made; }
  static std::size_t bytes() { return 10; }
};

}  // namespace

TEST_CASE("a cache drops the least recently used, by count or by bytes, but nothing in use") {
  const bool by_bytes = GENERATE(false, true);
  BoundedCache<Counted> cache(by_bytes ? SIZE_MAX : 2, by_bytes ? 25 : SIZE_MAX);
  std::atomic<int> made = 0;
  const auto held = cache.get(9, &made);
  for (const std::size_t key : {1, 2, 1, 3, 1}) cache.get(key, &made);
  CHECK(made == 4);
  cache.get(2, &made);
  CHECK(made == 5);
  CHECK(cache.get(9, &made) == held);
}

TEST_CASE("threads that want one value make it once") {
  BoundedCache<Counted> cache(100, SIZE_MAX);
  std::atomic<int> made = 0;
  {
    std::vector<std::jthread> threads(4);
    for (std::jthread& thread : threads)
      thread = std::jthread([&] {
        for (std::size_t key = 0; key < 100; ++key) cache.get(key, &made);
      });
  }
  CHECK(made == 100);
}

}  // namespace eccentra
