#include <fmt/format.h>

#include <utility>

#include "records/files/open_records.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"

namespace eccentra {
namespace {

/// A file of 100 samples whose peak, the first, is `number` + 1 mm/s^2.
std::string numbered_record(std::size_t number) {
  std::string text = fmt::format("Acceleration in units of mm/s2\nNPTS=100, DT=0.01\n{0} -{0}", number + 1);
  for (int i = 2; i < 100; ++i) text += " 0";
  return text + "\n";
}

std::shared_ptr<const RecordSet> open_folder(const test::ScratchFolder& folder, std::size_t cache_bytes) {
  RecordSelection selection;
  select_files(selection, folder.path(), "", {});
  return open_records(
      selection, [](const std::string& warning) { FAIL(warning); }, cache_bytes);
}

}  // namespace

TEST_CASE("20,000 records are read as they are needed, and not held") {
  constexpr std::size_t count = 20'000;
  constexpr std::size_t cache_bytes = 100'000;
  const test::ScratchFolder folder;
  for (std::size_t i = 0; i < count; ++i) folder.write(fmt::format("{:05}.txt", i), numbered_record(i));
  const auto records = open_folder(folder, cache_bytes);
  REQUIRE(records->index().size() == count);
  std::size_t right = 0;
  std::size_t held_bytes = 0;
  for (std::size_t i = 0; i < count; ++i) {
    auto record = records->load(i);
    right += record->acceleration[0] == Approx(1e-3 * static_cast<double>(i + 1)) &&
             describe(*record) == records->index()[i];
    const std::weak_ptr<const Record> watched = std::exchange(record, nullptr);
    if (!watched.expired()) held_bytes += 100 * sizeof(double);
  }
  CHECK(right == count);
  CHECK(held_bytes > 0);
  CHECK(held_bytes <= cache_bytes);
}

TEST_CASE("a record that changes after it was checked is not used") {
  const test::ScratchFolder folder;
  const auto file = folder.write("a.txt", numbered_record(1));
  const auto records = open_folder(folder, 0);
  folder.write("a.txt", numbered_record(2));
  CHECK_THROWS_AS(records->load(0), RunError);
  std::filesystem::remove(file);
  CHECK_THROWS_AS(records->load(0), RunError);
}

}  // namespace eccentra
