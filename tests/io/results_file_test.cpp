#include "io/results/results_file.hpp"

#include <sys/resource.h>

#include <cmath>
#include <csignal>
#include <fstream>
#include <random>
#include <sstream>

#include "support/errors.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"
#include "tests/io/results_writer.hpp"

namespace eccentra {
namespace {

Axis counting_axis(const std::string& name, std::size_t length) {
  Axis axis{{name, "1", "the " + name}, {}};
  for (std::size_t i = 0; i < length; ++i) axis.values.push_back(0.125 * static_cast<double>(i + 1));
  return axis;
}

ResultsHeader sample_header(std::size_t records, std::size_t rows, std::size_t columns) {
  ResultsHeader header{
      .model = "disc",
      .grid = {{counting_axis("damping", 2), counting_axis("period", 3), counting_axis("eccentricity", rows),
                counting_axis("frequency_ratio", columns)}},
      .variables = {{"flexible_edge", "m", "one edge"}, {"twist", "m", "the twist"}},
      .solver = {.method = Method::newmark, .beta = 0.125, .substeps = 4},
      .campaign_text = "[model]\nkind = \"disc\"  # σ\n",
      .backend = "cpu",
      .program_version = "0.1.0"};
  for (std::size_t r = 0; r < records; ++r)
    header.records.push_back({.name = "Düzce <" + std::to_string(r) + ">",
                              .source = "made up",
                              .group = std::to_string(r / 2),
                              .synthetic = r % 2 == 0,
                              .checksum = UINT64_MAX - r,
                              .dt = 0.01,
                              .samples = 1000 + r,
                              .pga = 2.5});
  return header;
}

/// Values that tell where they belong. Array 2 is the spectrum.
std::vector<double> sample_values(std::size_t array, std::size_t first, std::size_t count) {
  std::vector<double> values(count);
  for (std::size_t i = 0; i < count; ++i) values[i] = static_cast<double>(3 * (first + i) + array + 1) / 7;
  return values;
}

void write_sample(const std::filesystem::path& file, const ResultsHeader& header, std::size_t piece) {
  ResultsWriter writer(file, header);
  const std::size_t total = header.records.size() * header.grid.size();
  for (std::size_t first = 0; first < total; first += piece)
    for (std::size_t v = 0; v < 2; ++v)
      writer.append(v, sample_values(v, first, std::min(piece, total - first)));
  writer.append_spectrum(sample_values(2, 0, header.records.size() * 6));
  writer.close();
}

bool holds_sample(const std::filesystem::path& file, const ResultsHeader& header) {
  const auto results = open_results(file);
  const std::size_t size = header.grid.size();
  bool same = results->header() == header;
  for (std::size_t r = 0; same && r < header.records.size(); ++r)
    same = results->read("flexible_edge", r, 0, size) == sample_values(0, r * size, size) &&
           results->read("twist", r, 1, size - 1) == sample_values(1, r * size + 1, size - 1) &&
           results->spectral_displacement(r) == sample_values(2, r * 6, 6);
  return same;
}

std::string bytes_of(const std::filesystem::path& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return bytes.str();
}

/// Makes writes past a size fail, as on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  void (*handler_)(int);
  rlimit before_{};
};

TEST_CASE("results come back as written, whatever the shape and the size of the pieces") {
  const auto [records, rows, columns, piece] =
      GENERATE(table<std::size_t, std::size_t, std::size_t, std::size_t>({{1, 1, 1, 1},
                                                                          {3001, 1, 1, 977},
                                                                          {3, 71, 101, 4096},
                                                                          {1, 2, 16'411, 50'000},
                                                                          {2, 131, 127, 1000}}));
  const test::ScratchFolder folder;
  const ResultsHeader header = sample_header(records, rows, columns);
  write_sample(folder.path() / "a.h5", header, piece);
  CHECK(holds_sample(folder.path() / "a.h5", header));
}

TEST_CASE("a campaign's text may be longer than an ordinary HDF5 attribute") {
  const test::ScratchFolder folder;
  ResultsHeader header = sample_header(2, 2, 2);
  header.campaign_text.append(200'000, '#');
  write_sample(folder.path() / "a.h5", header, 5);
  CHECK(holds_sample(folder.path() / "a.h5", header));
}

TEST_CASE("format version 1 stays readable, and equal results give equal bytes") {
  const test::ScratchFolder folder;
  const ResultsHeader header = sample_header(3, 2, 2);
  CHECK(holds_sample(ECCENTRA_TESTS_DIR "/io/data/format-1.h5", header));
  write_sample(folder.path() / "a.h5", header, 5);
  write_sample(folder.path() / "b.h5", header, 11);
  CHECK((bytes_of(folder.path() / "a.h5") == bytes_of(folder.path() / "b.h5")));
}

TEST_CASE("a flipped bit is an error, or changes nothing that is read") {
  const test::ScratchFolder folder;
  const ResultsHeader header = sample_header(3, 2, 2);
  write_sample(folder.path() / "a.h5", header, 5);
  const std::string whole = bytes_of(folder.path() / "a.h5");
  std::mt19937 random(1);
  std::size_t refused = 0;
  const auto open_files = [] {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
  };
  const auto open_before = open_files();
  for (std::size_t at = 0; at < whole.size(); at += 1 + random() % 32) {
    std::string bytes = whole;
    bytes[at] = static_cast<char>(bytes[at] ^ (1 << random() % 8));
    CAPTURE(at);
    try {
      const bool same = holds_sample(folder.write(std::to_string(at) + ".h5", bytes), header);
      REQUIRE(same);
    } catch (const InputError&) {
      ++refused;
    }
  }
  CHECK(refused > 500);
  CHECK(open_files() == open_before);
}

TEST_CASE("files that are not whole results are refused with the cause") {
  const test::ScratchFolder folder;
  write_sample(folder.path() / "a.h5", sample_header(3, 2, 2), 5);
  const std::string whole = bytes_of(folder.path() / "a.h5");
  CHECK_THROWS_WITH(open_results(folder.path() / "none.h5"), has_text("No such file"));
  CHECK_THROWS_WITH(open_results(folder.path()), has_text("not a file"));
  CHECK_THROWS_WITH(open_results(folder.write("b.h5", "[model]")), has_text("not an HDF5 file"));
  CHECK_THROWS_WITH(open_results(folder.write("c.h5", whole.substr(0, whole.size() - 1))),
                    has_text("damaged"));
  CHECK_THROWS_WITH(open_results(folder.path() / "a.h5")->read("stiff_edge", 0, 0, 1),
                    has_text("hold only flexible_edge, twist"));
}

TEST_CASE("the writer refuses values that are not finite, too many or too few") {
  const test::ScratchFolder folder;
  {
    ResultsWriter writer(folder.path() / "a.h5", sample_header(1, 1, 1));
    CHECK_THROWS_AS(writer.append(0, std::vector{1.0, std::nan("")}), RunError);
    CHECK_THROWS_AS(writer.append_spectrum(std::vector{HUGE_VAL}), RunError);
    CHECK_THROWS_AS(writer.append(0, std::vector<double>(7)), RunError);
    CHECK_THROWS_WITH(writer.close(), has_text("only 0 of its 6"));
  }
  CHECK_THROWS_AS(open_results(folder.path() / "a.h5")->read("twist", 0, 0, 1), InputError);
}

TEST_CASE("a disk that fills at any point gives a RunError") {
  const test::ScratchFolder folder;
  const ResultsHeader header = sample_header(2, 40, 40);
  write_sample(folder.path() / "whole.h5", header, 999);
  const std::size_t size = std::filesystem::file_size(folder.path() / "whole.h5");
  for (const std::size_t room : {0UL, 100UL, 3000UL, 9000UL, 20'000UL, 200'000UL, size - 1}) {
    std::string message;
    try {
      const FileSizeLimit limit(room);
      write_sample(folder.path() / (std::to_string(room) + ".h5"), header, 999);
    } catch (const RunError& error) {
      message = error.what();
    }
    CAPTURE(room);
    CHECK_THAT(message, has_text("cannot write") && has_text("File too large"));
  }
  write_sample(folder.path() / "after.h5", header, 999);
  CHECK(holds_sample(folder.path() / "after.h5", header));
}

}  // namespace
}  // namespace eccentra
