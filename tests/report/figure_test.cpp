#include <cmath>
#include <fstream>
#include <sstream>

#include "io/output/printable.hpp"
#include "report/figures/draw.hpp"
#include "report/figures/figure_script.hpp"
#include "support/errors.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"

namespace eccentra {
namespace {

Figure figure_named(const std::string& name) {
  Panel panel{.title = name, .x = {.label = typeset("e_r")}, .y = {.label = name}};
  panel.series = {{.label = name, .x = {1, 2, 3}, .y = {1, NAN, 9}, .mark = Mark::line_and_points},
                  {.label = "band", .x = {1, 3}, .y = {0, 1}, .mark = Mark::band, .upper = {2, 3}}};
  return {.panels = {panel}};
}

TEST_CASE("a figure's CSV has a row for each point") {
  CHECK(figure_source(figure_named("=a,b"), "f", {"svg"}).csv ==
        "x,y,y_upper,panel,series,x_quantity,y_quantity\n"
        "1,1,,\"'=a,b\",\"'=a,b\",e_r,\"'=a,b\"\n"
        "2,NaN,,\"'=a,b\",\"'=a,b\",e_r,\"'=a,b\"\n"
        "3,9,,\"'=a,b\",\"'=a,b\",e_r,\"'=a,b\"\n"
        "1,0,2,\"'=a,b\",band,e_r,\"'=a,b\"\n"
        "3,1,3,\"'=a,b\",band,e_r,\"'=a,b\"\n");
}

TEST_CASE("a user's text stays text in a figure") {
  const test::ScratchFolder folder;
  const std::string name = GENERATE("<script>a_b</script>", "`echo x`@a\"'}#{;", "it's\nprint 1\\",
                                    "'`echo x`", "a'''`echo x`'", "a\\n\\'`echo x`", "\"`echo x`");
  draw_figure(figure_named(name), folder.path() / "a.svg");
  std::ostringstream svg;
  svg << std::ifstream(folder.path() / "a.svg").rdbuf();
  std::string escaped;
  for (const char letter : printable_line(name)) escaped += letter == '<' ? "&lt;" : std::string(1, letter);
  std::string text = svg.str();
  for (std::size_t at = 0; (at = text.find("\u2060")) != std::string::npos;) text.erase(at, 3);
  CHECK_THAT(text, has_text(escaped) && !has_text("<script"));
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("a figure is drawn in each format, and in no other") {
  const test::ScratchFolder folder;
  draw_figure_files({{"f", figure_named("a")}}, folder.path());
  for (const char* name : {"f.csv", "f.gp", "f.svg", "f.pdf", "f.png"})
    CHECK(std::filesystem::file_size(folder.path() / name) > 100);
  CHECK_THROWS_AS(draw_figure(figure_named("a"), folder.path() / "f.csv"), InputError);
  CHECK_THROWS_AS(draw_figure(figure_named("a"), folder.path() / "none/f.png"), InputError);
}

TEST_CASE("stray bytes and control characters do not reach a page") {
  CHECK(printable_line("σ\t\xff\xed\xa0\x80é\xc3") == "σ \uFFFD\uFFFD\uFFFD\uFFFDé\uFFFD");
}

}  // namespace
}  // namespace eccentra
