#include "cli/motions/record_arguments.hpp"

#include <algorithm>
#include <utility>

#include "cli/console.hpp"
#include "records/files/open_records.hpp"
#include "records/files/record_list.hpp"
#include "records/text/strings.hpp"
#include "support/mention.hpp"

namespace eccentra::cli {

void RecordArguments::declare(const Command& command) {
  command.option("files FILE", files_, "Files, folders, globs or archives");
  command.option("--suite NAME", suite_, "An installed suite; 'eccentra records fetch --list' names them");
  command.option("--list FILE", list_, "A list of files in CSV or .xlsx, with options for each");
  for (const OptionKey& key : option_keys())
    command.option(mention::option(key.name) + " " + std::string(key.placeholder),
                   options_[std::string(key.name)], std::string(key.help));
}

bool RecordArguments::given() const {
  return !files_.empty() || suite_ || list_ ||
         std::ranges::any_of(options_, [](const auto& option) { return option.second.has_value(); });
}

std::vector<std::string> RecordArguments::take_files_ending(const std::string& ending) {
  const auto others = std::stable_partition(files_.begin(), files_.end(), [&](const std::string& file) {
    return !lowered(file).ends_with(ending);
  });
  std::vector<std::string> taken(others, files_.end());
  files_.erase(others, files_.end());
  return taken;
}

std::shared_ptr<const RecordSet> RecordArguments::open(ReadOptions options, const Warn& heed) const {
  if (files_.empty() && !suite_ && !list_)
    throw InputError("no records are named; give files or folders, --list or --suite");
  for (const auto& [key, value] : options_)
    if (value) set_option(options, key, *value);
  if (!files_.empty() || suite_) validate(options);
  RecordSelection selection;
  if (suite_) select_suite(selection, *suite_, options);
  for (const std::string& file : files_) select_files(selection, file, "", options);
  if (list_) select_listed(selection, *list_, options, heed);
  return open_records(std::move(selection), heed);
}

}  // namespace eccentra::cli
