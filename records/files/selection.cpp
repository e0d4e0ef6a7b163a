#include "records/files/selection.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {
namespace selecting {

namespace fs = std::filesystem;

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

fs::path data_folder() {
  if (!variable("ECCENTRA_DATA").empty()) return variable("ECCENTRA_DATA");
  if (!variable("XDG_DATA_HOME").empty()) return fs::path(variable("XDG_DATA_HOME")) / "eccentra";
  return fs::path(variable("HOME")) / ".local/share/eccentra";
}

std::vector<std::string> glob_matches(const fs::path& base, const std::string& pattern) {
  std::string literal_base;
  for (const char letter : base.string()) {
    if (contains("*?[]\\", {&letter, 1})) literal_base += '\\';
    literal_base += letter;
  }
  glob_t found{};
  glob((fs::path(literal_base) / pattern).c_str(), GLOB_NOSORT, nullptr, &found);
  std::vector<std::string> matches(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  std::sort(matches.begin(), matches.end());
  return matches;
}

/// Adds the files under a folder that are not hidden. `visited` stops links that lead in a circle.
void walk(const fs::path& folder, std::set<fs::path>& visited, std::vector<std::string>& files) {
  if (!visited.insert(fs::canonical(folder)).second) return;
  std::vector<std::string> entries;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with('.') && name != "__MACOSX") entries.push_back(entry.path());
  }
  std::sort(entries.begin(), entries.end());
  for (const std::string& entry : entries) {
    std::error_code ignored;  // a broken link is reported when it is read
    if (fs::is_directory(entry, ignored)) {
      walk(entry, visited, files);
    } else if (!fs::is_other(entry, ignored)) {
      files.push_back(entry);
    }
  }
}

/// Without "." parts. ".." stays, since it may follow a link.
std::string tidy(const fs::path& path) {
  fs::path tidied;
  for (const fs::path& part : path)
    if (part != ".") tidied /= part;
  return tidied;
}

void add(RecordSelection& selection, std::string pattern, const fs::path& base, const ReadOptions& options) {
  if (pattern.starts_with("~/")) pattern.replace(0, 1, variable("HOME"));
  std::error_code ignored;
  if (!fs::exists(base / pattern, ignored)) std::replace(pattern.begin(), pattern.end(), '\\', '/');
  const bool literal = fs::exists(base / pattern, ignored);
  const std::vector<std::string> matches =
      literal ? std::vector<std::string>{base / pattern} : glob_matches(base, pattern);
  const std::string shown = "'" + printable((base / pattern).string()) + "'";
  if (matches.empty())
    throw InputError(pattern.find_first_of("*?[") == std::string::npos
                         ? shown + " does not exist; check the path"
                         : shown + " matches no file; check the path, and the case of its letters");
  std::vector<std::string> files;
  std::set<fs::path> visited;
  for (const std::string& match : matches) {
    if (fs::is_directory(match)) {
      walk(match, visited, files);
    } else {
      files.push_back(match);
    }
  }
  if (files.empty()) throw InputError(shown + " holds no files; check the path");
  const bool named = literal && visited.empty();
  const auto shared = std::make_shared<const ReadOptions>(options);
  const fs::path here = fs::current_path();
  for (const std::string& file : files)
    selection.files.push_back({tidy(here / file), printable(tidy(file)), named, shared});
}

}  // namespace selecting
}  // namespace

void select_files(RecordSelection& selection, const std::string& pattern, const std::filesystem::path& base,
                  const ReadOptions& options) {
  if (pattern.empty() || contains(pattern, {"\0", 1}))
    throw InputError("a file name is empty or invalid; correct it");
  try {
    selecting::add(selection, pattern, base, options);
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError(fmt::format("cannot read '{}': {}; check the path and its permissions",
                                 printable(error.path1().string()), error.code().message()));
  }
}

void select_suite(RecordSelection& selection, std::string_view suite, const ReadOptions& options) {
  if (suite != "starter" && suite != "pairs")
    throw InputError(
        fmt::format("unknown suite {}; {}", excerpt(suite), suggest(suite, {"starter", "pairs"})));
  const std::size_t size = suite == "starter" ? 19 : 8;
  const std::filesystem::path folder = std::filesystem::absolute(selecting::data_folder() / suite);
  const std::vector<std::string> files =
      selecting::glob_matches(folder, suite == "starter" ? "*.csv" : "*.AT2");
  if (files.size() != size)
    throw InputError(
        fmt::format("the {} suite is not installed: {} has {} records, not {}. Run 'eccentra records "
                    "fetch', or set ECCENTRA_DATA to the folder that it filled; offline, write "
                    "synthetic = {{ count = 19, seed = 1 }} instead",
                    suite, printable(folder.string()), files.size(), size));
  const auto shared = std::make_shared<const ReadOptions>(options);
  for (const std::string& file : files) selection.files.push_back({file, printable(file), true, shared});
}

}  // namespace eccentra
