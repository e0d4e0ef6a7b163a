#include "records/files/names.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>

#include "records/text/strings.hpp"

namespace eccentra {
namespace {

/// The name that uses the last `folders` folders of the path.
std::string spelled_name(const NameSource& source, std::size_t folders, bool extension) {
  const std::vector<std::string_view> parts = split_words(source.path, "/");
  std::string_view file = parts.empty() ? "" : parts.back();
  if (file.size() > 3 && lowered(file).ends_with(".gz")) file.remove_suffix(3);
  if (const std::size_t dot = file.rfind('.'); !extension && dot > 0) file = file.substr(0, dot);
  std::string name;
  for (std::size_t i = parts.size() - std::min(parts.size(), folders + 1); i + 1 < parts.size(); ++i)
    name.append(parts[i]).append("/");
  return printable(name.append(file)) + source.suffix;
}

/// Renames the records in `clash`, which share a stem, in the shortest way that tells their files apart.
void separate_names(const std::vector<NameSource>& sources, const std::vector<std::size_t>& clash,
                    std::vector<std::string>& names) {
  std::set<std::string> wanted;
  std::size_t deepest = 0;
  for (const std::size_t i : clash) {
    const std::size_t depth = split_words(sources[i].path, "/").size();
    deepest = std::max(deepest, depth);
    wanted.insert(spelled_name(sources[i], depth, true));
  }
  for (std::size_t folders = 0; folders <= deepest; ++folders) {
    for (const bool extension : {false, true}) {
      std::set<std::string> found;
      for (const std::size_t i : clash) found.insert(names[i] = spelled_name(sources[i], folders, extension));
      if (found.size() == wanted.size()) return;
    }
  }
}

}  // namespace

std::vector<std::string> distinct_names(const std::vector<NameSource>& sources) {
  std::vector<std::string> names;
  std::map<std::string, std::vector<std::size_t>> by_stem;
  for (const NameSource& source : sources) {
    names.push_back(spelled_name(source, 0, false));
    by_stem[names.back()].push_back(names.size() - 1);
  }
  for (const auto& [stem, clash] : by_stem)
    if (clash.size() > 1) separate_names(sources, clash, names);

  std::map<std::string, int> uses;
  for (std::string& name : names) {
    const std::string first_choice = name;
    int& count = uses[first_choice];
    if (++count == 1) continue;
    while (!uses.try_emplace(name = first_choice + "~" + std::to_string(count), 1).second) ++count;
  }
  return names;
}

}  // namespace eccentra
