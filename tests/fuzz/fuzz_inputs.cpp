// Gives each input to the record readers and the campaign parser. They may refuse it with an InputError;
// any other exception, a sanitizer's report or an unusable record is a finding.

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <fstream>

#include "io/campaign/campaign_file.hpp"
#include "records/files/archive.hpp"
#include "records/files/name_pairs.hpp"
#include "records/files/search_table.hpp"
#include "records/limits.hpp"
#include "records/reading.hpp"
#include "records/tables/workbook.hpp"
#include "records/text/encoding.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

template <class Action>
void allow_refusal(Action action) {
  try {
    action();
  } catch (const InputError&) {
  }
}

void check_record(const Record& record) {
  const std::vector<double>& samples = record.acceleration;
  if (!(record.dt >= shortest_step && record.dt <= longest_step) || samples.size() < 2 ||
      !std::all_of(samples.begin(), samples.end(), [](double value) { return std::isfinite(value); }) ||
      !is_utf8(record.name) || !is_utf8(record.group))
    std::abort();
}

void read_as_record(const std::string& bytes) {
  Inventory inventory{{"XX.HILL..HNN", {.end = HUGE_VAL, .sensitivity = 1000, .input_units = "M/S**2"}}};
  if (is_station_xml(bytes)) add_station_xml(inventory, "input", bytes);
  const auto read = [&](const ReadOptions& options) {
    const FileRecords file = read_records(
        "input", bytes, options, [&]() -> const Inventory& { return inventory; }, bytes.size() % 2 == 0);
    for (const Record& record : file.records) check_record(record);
  };
  try {
    read({.vertical = true});
  } catch (const InputError& error) {
    if (!contains(error.what(), "[records]")) return;  // no option would help
    allow_refusal([&] {
      read({.units = 1, .dt = 0.01, .sensitivity = 1000, .resample = 0.1, .layout = Layout::rows});
    });
  }
}

/// A workbook's checksums would stop every change, so the input stands for a sheet and for the shared
/// strings.
void read_as_sheet(const std::string& bytes) {
  const std::map<std::string, std::string> parts{
      {"xl/workbook.xml", R"(<workbook><sheets><sheet name="a" id="1"/></sheets></workbook>)"},
      {"xl/_rels/workbook.xml.rels", R"(<r><Relationship Id="1" Target="a.xml"/></r>)"},
      {"xl/sharedstrings.xml", bytes},
      {"xl/styles.xml", bytes},
      {"xl/a.xml", bytes}};
  allow_refusal([&] {
    for (const Sheet& sheet : read_sheets("input", parts).value_or(std::vector<Sheet>{}))
      read_as_record(sheet.text);
  });
}

void read_as_archive(const std::string& bytes) {
  const auto path = std::filesystem::temp_directory_path() / ("eccentra-fuzz-" + std::to_string(getpid()));
  std::ofstream(path, std::ios::binary) << bytes;
  allow_refusal([&] {
    Archive archive(path, "input");
    while (const auto member = archive.next()) read_as_record(member->bytes);
  });
  std::filesystem::remove(path);
}

}  // namespace
}  // namespace eccentra

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace eccentra;
  const std::string bytes(data, data + size);
  if (is_archive(bytes)) {
    read_as_archive(bytes);
  } else if (contains(bytes, "<sheetData")) {
    read_as_sheet(bytes);
  } else {
    read_as_record(bytes);
  }
  if (contains(bytes, "Filename")) allow_refusal([&] { read_search_results("/input", "input", bytes); });
  const std::size_t half = std::min<std::size_t>(bytes.size() / 2, 30);
  recordings_by_name({{bytes.substr(0, half), "", 1, 2}, {bytes.substr(half, half), "", 1, 2}});
  if (contains(bytes, "["))
    allow_refusal([&] { parse_campaign_without_records(bytes, "input", [](const std::string&) {}); });
  return 0;
}
