#include "io/campaign/campaign_file.hpp"

#include <fmt/format.h>

#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"

namespace eccentra {
namespace {

constexpr std::string_view plain_campaign = R"([model]
kind = "disc"
[grid]
eccentricity = 0.1
frequency_ratio = [1.0, 1.5]
period = 0.5
damping = 0.05
[records]
synthetic = { count = 2, seed = 1, duration = 2 }
[solver]
method = "exact"
)";

/// The plain campaign with one line, counted from 1, replaced.
std::string with_line(int number, const std::string& line) {
  std::string text(plain_campaign);
  std::size_t start = 0;
  while (--number > 0) start = text.find('\n', start) + 1;
  return text.replace(start, text.find('\n', start) - start, line);
}

struct CampaignFolder {
  test::ScratchFolder folder;
  std::string warnings;

  Campaign read(const std::string& text) {
    return read_campaign(folder.write("c.toml", text), [this](const std::string& line) { warnings += line; });
  }

  std::string refusal(const std::string& text) {
    try {
      read(text);
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  }
};

}  // namespace

TEST_CASE_METHOD(CampaignFolder, "a range holds both ends, and each value is its decimal spelling") {
  const auto periods = read(with_line(6, "period = { from = 0.1, to = 2.0, step = 0.1 }")).grid.periods();
  REQUIRE(periods.size() == 20);
  for (std::size_t i = 1; i <= 20; ++i)
    CHECK(periods[i - 1] == std::stod(fmt::format("{}.{}", i / 10, i % 10)));
  CHECK(
      read(with_line(6, R"(period = { from = 0.01, to = 10, count = 4, spacing = "log" })")).grid.periods() ==
      std::vector<double>{0.01, 0.1, 1, 10});
  CHECK(read(with_line(6, "period = { from = 0.1, to = 0.7, count = 3 }")).grid.periods() ==
        std::vector{0.1, 0.4, 0.7});
  CHECK(warnings.empty());
  read(with_line(6, "period = { from = 0.1, to = 1, step = 0.4 }"));
  CHECK_THAT(warnings, has_text("c.toml:6: period ends at 0.9"));
}

TEST_CASE_METHOD(CampaignFolder, "a faulty campaign is refused with its line, cause and cure") {
  struct Fault {
    int line;
    const char* text;
    const char* words;
  };
  for (const Fault& fault :
       std::vector<Fault>{{2, R"(kind = "disk")", "did you mean 'disc'"},
                          {2, "kind = disc", "double quotes"},
                          {4, "eccentricty = 0.1", "did you mean 'eccentricity'"},
                          {4, "eccentricity = 0.707", "less than 0.707"},
                          {5, "frequency_ratio = [1, 1.0]", "twice"},
                          {6, "period = []", "period"},
                          {6, "period = 0", "greater than 0"},
                          {6, "period = nan", "finite"},
                          {6, R"(period = "0.5")", "without quotes"},
                          {6, "period = 0,5", "with a point"},
                          {6, "period = { from = 2, to = 1, step = 0.1 }", "backwards"},
                          {6, "period = { from = 1, to = 2, step = 0 }", "greater than 0"},
                          {6, "period = { from = 1, to = 2, step = 1e-12 }", "the limit"},
                          {6, "period = { from = 1, to = 2, count = 0 }", "2 or more"},
                          {6, "period = { from = 1, to = 2 }", "a step or a count"},
                          {7, "damping = 5", "0.05"},
                          {7, "damping = 1", "less than 1"},
                          {7, "damping = -0.1", "at least 0"},
                          {7, "damping = 5%", "0.05"},
                          {9, R"(files = ["*.AT2"])", "matches no file"},
                          {9, R"(files = ["C:\data\a.AT2"])", "forward slashes"},
                          {9, R"(suite = "startre")", "did you mean 'starter'"},
                          {9, R"(unit = "g")", "did you mean 'units'"},
                          {9, "synthetic = { count = 2 }", "seed = 1"},
                          {9, "synthetic = { count = 2, seed = 1, duration = 1e9 }", "duration"},
                          {10, "[solvers]", "did you mean 'solver'"},
                          {11, R"(method = "newmrk")", "did you mean 'newmark'"},
                          {11, "tolerance = 0", "tolerance"},
                          {11, "substeps = 2", "newmark"}}) {
    CAPTURE(fault.text);
    CHECK_THAT(refusal(with_line(fault.line, fault.text)),
               has_text(fmt::format("c.toml:{}: ", fault.line)) && has_text(fault.words));
  }
  CHECK_THAT(refusal(with_line(7, "")), has_text("lacks damping"));
  CHECK_THAT(refusal(with_line(9, "")), has_text("no records are named"));
  CHECK_THAT(refusal(""), has_text("eccentra init"));
  CHECK_THAT(refusal(with_line(6, "period = " + std::string(100'000, '['))), has_text("c.toml:6"));
}

TEST_CASE_METHOD(CampaignFolder, "an eccentricity that no disc has gets a warning") {
  read(with_line(4, "eccentricity = 0.424"));
  CHECK(warnings.empty());
  read(with_line(4, "eccentricity = 0.43"));
  CHECK_THAT(warnings, has_text("c.toml:4") && has_text("0.424"));
}

TEST_CASE_METHOD(CampaignFolder, "a campaign reads the same however it was saved") {
  const Campaign clean = read(std::string(plain_campaign));
  std::string wide = "\xFF\xFE";
  for (const char letter : plain_campaign)
    wide += letter == '\n' ? std::string("\r\0\n\0", 4) : std::string{letter, 0};
  for (const std::string& saved :
       {wide, "\xEF\xBB\xBF" + std::string(plain_campaign), with_line(2, "kind =\u00A0\u201Cdisc\u201D"),
        with_line(6, "period = 0.5 # p\xE9riode")}) {
    const Campaign campaign = read(saved);
    CHECK(campaign.grid == clean.grid);
    CHECK(campaign.records->index() == clean.records->index());
  }
}

TEST_CASE_METHOD(CampaignFolder, "records keep their order, and verticals are left out unless asked for") {
  folder.write("m/a.csv", "time (s),NS (g),UD (g)\n0,0.1,0.2\n0.01,-0.1,-0.2\n");
  folder.write("m/b.txt", "3\n-3\n");
  const std::string records = "files = ['m/b.txt', 'm/*.csv']\nunits = 'm/s2'\ndt = 0.01\nscale = 2\n";
  const std::vector<RecordInfo> index = read(with_line(9, records)).records->index();
  REQUIRE(index.size() == 2);
  CHECK(index[0].pga == 6);
  CHECK(index[0].processing == "scaled by 2");
  CHECK(index[1].name == "a_NS");
  CHECK_THAT(warnings, has_text("a.csv (UD): left out as vertical"));
  CHECK(read(with_line(9, records + "vertical = true")).records->index().size() == 3);
}

TEST_CASE_METHOD(CampaignFolder, "every faulty record is named before any work starts") {
  folder.write("m/cut.AT2", "ACCELERATION IN UNITS OF G\nNPTS=4, DT=0.01\n0.1 0.2\n");
  folder.write("m/nan.csv", "time (s),acc (g)\n0,0.1\n0.01,nan\n0.02,0.1\n");
  folder.write("m/zero.csv", "time (s),acc (g)\n0,0\n0.01,0\n");
  CHECK_THAT(refusal(with_line(9, "files = ['m']")),
             has_text("cut.AT2:3: the header states 4 values, but the file has 2") && has_text("nan.csv:3") &&
                 has_text("zero.csv: every sample is zero"));
}

TEST_CASE_METHOD(CampaignFolder, "the example campaign is the paper's grid") {
  const Campaign campaign = read(example_campaign(false));
  CHECK(campaign.grid.size() == std::size_t{21} * 29 * 20);
  CHECK(campaign.solver == SolverSettings());
  CHECK(campaign.records->index().size() == 19);
  CHECK(parse_campaign_without_records(example_campaign(true), "", {}).grid == campaign.grid);
}

}  // namespace eccentra
