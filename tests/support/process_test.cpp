#include "support/process.hpp"

#include <fstream>
#include <string>
#include <system_error>

#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"

namespace eccentra {
namespace {

TEST_CASE("a child works in its log's folder, and gets its words as they are") {
  const test::ScratchFolder folder;
  const auto log = folder.write("a $folder 'of' mine/present", "").replace_filename("log");
  const std::string word = "* $HOME; `false` \"";
  CHECK(ChildProcess({"sh", "-c", R"(test -f present && printf %s "$0")", word}, log).wait());
  std::string heard;
  std::getline(std::ifstream(log), heard);
  CHECK(heard == word);
  CHECK_FALSE(ChildProcess({"false"}, log).wait());
}

TEST_CASE("a program that is absent, or cannot be run, is not started") {
  const test::ScratchFolder folder;
  const std::string name = GENERATE(as<std::string>(), "eccentra-has-no-such-program", "/", "/etc/passwd");
  CHECK(find_program(name).empty());
  CHECK_THROWS_AS(ChildProcess({name}), std::system_error);
  CHECK_THROWS_AS(ChildProcess({name}, folder.path() / "log"), std::system_error);
}

}  // namespace
}  // namespace eccentra
