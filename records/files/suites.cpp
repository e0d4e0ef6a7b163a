#include "records/files/suites.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "records/files/selection.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/mention.hpp"
#include "support/process.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace suites {

constexpr auto all = std::to_array<Suite>({
    {"starter", 19, ".csv", "single components of well-known records"},
    {"pairs", 8, ".AT2", "four pairs, as PEER gives them"},
    {"p695-far-field", 44, ".AT2", "FEMA P695's 22 far-field pairs, normalised"},
    {"p695-far-field-as-recorded", 44, ".AT2", "the same, as recorded"},
    {"p695-near-field", 56, ".AT2", "FEMA P695's 28 near-field pairs, normalised"},
    {"p695-near-field-as-recorded", 56, ".AT2", "the same, as recorded"},
});

/// The starter's files have no headers. Each is here by its name, with its earthquake as PEER calls it.
constexpr auto starter = std::to_array<std::array<std::string_view, 3>>({
    {"Cape_Mendocino_1992_PET-090", "Cape Mendocino 1992", "PET"},
    {"Chi-Chi_1999_TCU068-090", "Chi-Chi, Taiwan 1999", "TCU068"},
    {"Coalinga_1983_PVB-045", "Coalinga-01 1983", "PVB"},
    {"Coyote_Lake_1979_G02-050", "Coyote Lake 1979", "G02"},
    {"Duzce_1999_375-090", "Duzce, Turkey 1999", "375"},
    {"El_Centro_1940_NS", "Imperial Valley-02 1940", "El Centro"},
    {"Imperial_Valley_1979_BCR-230", "Imperial Valley-06 1979", "BCR"},
    {"Kobe_1995_TAK-090", "Kobe, Japan 1995", "TAK"},
    {"Kocaeli_1999_ATS-090", "Kocaeli, Turkey 1999", "ATS"},
    {"Landers_1992_LCN-345", "Landers 1992", "LCN"},
    {"Loma_Prieta_1989_HSP-000", "Loma Prieta 1989", "HSP"},
    {"Mammoth_Lakes-1_1980_CVK-090", "Mammoth Lakes-01 1980", "CVK"},
    {"Mammoth_Lakes-2_1980_CVK-090", "Mammoth Lakes-02 1980", "CVK"},
    {"Morgan_Hill_1984_CYC-285", "Morgan Hill 1984", "CYC"},
    {"N_Palm_Springs_1986_WWT-180", "N. Palm Springs 1986", "WWT"},
    {"Nahanni_1985_NS1-280", "Nahanni, Canada 1985", "NS1"},
    {"Nisqually_2001_UNR-058", "Nisqually 2001", "UNR"},
    {"Northridge_1994_PAC-175", "Northridge-01 1994", "PAC"},
    {"Northridge_1994_VSP-360", "Northridge-01 1994", "VSP"},
});

}  // namespace suites
}  // namespace

std::span<const Suite> all_suites() { return suites::all; }

const Suite& find_suite(std::string_view name) {
  for (const Suite& suite : all_suites())
    if (suite.name == name) return suite;
  throw InputError(fmt::format("unknown suite {}; {}", excerpt(name), suggest(name, names_of(all_suites()))));
}

std::filesystem::path suites_folder() {
  std::filesystem::path folder = environment_variable("ECCENTRA_DATA");
  if (folder.empty()) {
    const std::filesystem::path home = environment_variable("HOME");
    folder = environment_variable("XDG_DATA_HOME");
    folder = (folder.empty() ? home / ".local/share" : folder) / "eccentra";
  }
  return std::filesystem::absolute(folder);
}

std::vector<std::filesystem::path> suite_files(const Suite& suite) {
  std::vector<std::filesystem::path> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(suites_folder() / suite.name, ignored))
    if (entry.path().extension() == suite.extension && !entry.path().filename().string().starts_with('.'))
      files.push_back(entry.path());
  std::sort(files.begin(), files.end());
  return files;
}

void select_suite(RecordSelection& selection, std::string_view name, const ReadOptions& options) {
  const Suite& suite = find_suite(name);
  const std::vector<std::filesystem::path> files = suite_files(suite);
  if (files.size() != suite.records)
    throw InputError(fmt::format(
        "the {} suite is not installed: {} has {} records, not {}. Run {}, or set ECCENTRA_DATA to the "
        "folder that it filled; offline, write synthetic = {{ count = 19, seed = 1 }} instead",
        name, printable((suites_folder() / name).string()), files.size(), suite.records,
        mention::command("records_fetch", name)));
  for (const std::filesystem::path& file : files) {
    ReadOptions own = options;
    for (const auto& [stem, event, station] : suites::starter)
      if (file.stem() == stem) own.metadata = {std::string(event), std::string(station)};
    selection.files.push_back(
        {file, printable(file.string()), true, std::make_shared<const ReadOptions>(own)});
  }
}

}  // namespace eccentra
