#include <algorithm>
#include <cmath>

#include "records/files/bytes.hpp"
#include "records/files/open_records.hpp"
#include "records/formats/formats.hpp"
#include "records/formats/miniseed_traces.hpp"
#include "records/signal/measures.hpp"
#include "records/text/lines.hpp"
#include "records/text/strings.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"

namespace eccentra {
namespace {

/// A row of the reference data's table of real files.
struct ExpectedChannel {
  explicit ExpectedChannel(const std::vector<std::string>& cells)
      : file(test::shared_path("formats/" + cells[0])),
        format(cells[1]),
        number(cells[2]),
        direction(cells[3]),
        samples(std::stoul(cells[4])),
        dt(cells[5]),
        units(cells[6]),
        pga(cells[7]),
        pga_time(cells[8]),
        mean_removed(cells[9] == "yes") {}

  std::string file, format, number, direction;
  std::size_t samples;
  std::string dt, units, pga, pga_time;
  bool mean_removed;
};

/// Reads the channel with only those options that its file makes necessary.
Record read_channel(const ExpectedChannel& row, std::string& warnings) {
  ReadOptions options{.channels = {row.number}};
  if (row.units.starts_with("unstated:")) set_option(options, "units", text_after(row.units, ":"));
  if (row.file.ends_with("IELC180.acc")) set_option(options, "dt", row.dt);
  if (row.mean_removed && row.units != "counts") set_option(options, "detrend", "mean");
  RecordSelection selection;
  select_files(selection, row.file, "", options);
  return *open_records(selection, [&](const std::string& text) { warnings += text; })->load(0);
}

void check_uneven(const ExpectedChannel& row) {
  const ParsedFile parsed = parse_file(row.file, read_file(row.file, row.file), {});
  const Channel& channel = parsed.channels.at(std::stoul(row.number) - 1);
  CHECK(parsed.format == row.format);
  CHECK(channel.direction == row.direction);
  REQUIRE(channel.values.size() == row.samples);
  const auto peak = std::max_element(channel.values.begin(), channel.values.end(),
                                     [](double a, double b) { return std::abs(a) < std::abs(b); });
  CHECK(std::abs(*peak) * channel.to_si.value_or(0) == Approx(std::stod(row.pga)).epsilon(1e-8));
  CHECK(channel.times.at(peak - channel.values.begin()) == Approx(std::stod(row.pga_time)));
}

}  // namespace

TEST_CASE("every channel of the agencies' files is read as expected", "[shared]") {
  const std::string table = read_file(test::shared_path("formats/expected.csv"), "expected.csv");
  Lines lines("expected.csv", table);
  lines.next();
  REQUIRE(lines.skip_blank());
  while (lines.skip_blank()) {
    const ExpectedChannel row(split_cells(lines.next(), ','));
    CAPTURE(row.file, row.number);
    if (row.format == "miniseed" && !has_libmseed()) continue;
    std::string warnings;
    if (row.pga.empty()) {
      CHECK_THROWS_WITH(read_channel(row, warnings), has_text("not an acceleration time series"));
      continue;
    }
    if (row.dt.empty()) {
      CHECK_THROWS_WITH(read_channel(row, warnings), has_text("set resample"));
      check_uneven(row);
      continue;
    }
    const Record record = read_channel(row, warnings);
    CHECK(record.format == row.format);
    CHECK(record.direction == row.direction);
    CHECK(record.acceleration.size() == row.samples);
    CHECK(record.dt == std::stod(row.dt));
    CHECK(measure(record).pga == Approx(std::stod(row.pga)).epsilon(1e-8));
    CHECK(measure(record).pga_time == Approx(std::stod(row.pga_time)));
    CHECK_THAT(warnings, !has_text("the header states a peak"));
    const bool vertical = is_one_of(lowered(row.direction), {"up", "u", "u-d", "hnz", "other"});
    CHECK((record.orientation == Orientation::vertical) == vertical);
  }
}

}  // namespace eccentra
