#include "records/files/selection.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <set>

#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/process.hpp"

namespace eccentra {
namespace {
namespace selecting {

namespace fs = std::filesystem;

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

/// Adds one member of an archive, if a leading part of the path is a file.
bool add_member(RecordSelection& selection, const fs::path& path, const ReadOptions& options) {
  std::error_code ignored;
  fs::path archive = path.parent_path();
  while (archive.has_relative_path() && !fs::exists(archive, ignored)) archive = archive.parent_path();
  if (!fs::is_regular_file(archive, ignored)) return false;
  selection.files.push_back({tidy(fs::current_path() / archive), printable(tidy(archive)), true,
                             std::make_shared<const ReadOptions>(options),
                             path.string().substr(archive.string().size())});
  return true;
}

void add(RecordSelection& selection, std::string pattern, const fs::path& base, const ReadOptions& options) {
  if (pattern.starts_with("~/")) pattern.replace(0, 1, environment_variable("HOME"));
  std::error_code ignored;
  if (!fs::exists(base / pattern, ignored)) std::replace(pattern.begin(), pattern.end(), '\\', '/');
  const bool literal = fs::exists(base / pattern, ignored);
  if (!literal && add_member(selection, base / pattern, options)) return;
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

}  // namespace eccentra
