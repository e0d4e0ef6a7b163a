#include "report/page/report_folder.hpp"

#include <fstream>
#include <set>
#include <string>
#include <utility>

#include "support/errors.hpp"
#include "support/inputs.hpp"

namespace eccentra {
namespace {

const std::filesystem::path& made_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw InputError(folder.string(), "cannot be made a folder: " + error.message());
  return folder;
}

std::set<std::string> earlier_report_files(const std::filesystem::path& list_file) {
  std::set<std::string> names;
  std::ifstream list(list_file);
  for (std::string name; std::getline(list, name);)
    if (!name.empty() && name.front() != '.' && name.find('/') == std::string::npos) names.insert(name);
  return names;
}

}  // namespace

void validate_report_folder(const std::filesystem::path& folder) {
  if (folder.empty()) throw InputError("the report's folder has no name; give one");
  std::error_code ignored;
  std::filesystem::path existing = folder;
  while (existing.has_relative_path() && !std::filesystem::exists(existing, ignored))
    existing = existing.parent_path();
  const StagingFolder trial(existing);
}

ReportFolder::ReportFolder(const std::filesystem::path& folder, std::string list_name)
    : folder_(folder), list_name_(std::move(list_name)), staging_(made_folder(folder)) {}

void ReportFolder::publish() const {
  const std::set<std::string> earlier = earlier_report_files(folder_ / list_name_);
  std::set<std::string> fresh;
  for (const auto& entry : std::filesystem::directory_iterator(staging()))
    fresh.insert(entry.path().filename().string());
  for (const std::string& name : fresh)
    if (!earlier.contains(name) && std::filesystem::exists(std::filesystem::symlink_status(folder_ / name)))
      throw InputError((folder_ / name).string(),
                       "exists and is not from an earlier report; move it, or choose another folder");

  for (const std::string& name : earlier) InputGuard::check(folder_ / name);

  const auto record = [&](const std::set<std::string>& names) {
    std::string list;
    for (const std::string& name : names) list += name + "\n";
    write_whole_file(staging() / list_name_, list);
    staging_.publish(list_name_, folder_ / list_name_);
  };
  // Listing both sets first lets the next report clear up if this one is interrupted.
  std::set<std::string> both = earlier;
  both.insert(fresh.begin(), fresh.end());
  record(both);
  for (const std::string& name : fresh) staging_.publish(name, folder_ / name);
  for (const std::string& name : earlier)
    if (!fresh.contains(name)) std::filesystem::remove(folder_ / name);
  record(fresh);
}

}  // namespace eccentra
