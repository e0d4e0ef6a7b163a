#include "records/files/search_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "records/files/bytes.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace search_results {

namespace fs = std::filesystem;

std::string base_name(std::string_view path) { return lowered(path.substr(path.find_last_of("/\\") + 1)); }

/// Adds the search results that lie beside records, but were not selected themselves.
void add_neighbours(std::vector<SearchResults>& searches, const RecordSelection& selection,
                    std::vector<Remark>& remarks) {
  std::set<std::string> folders;
  for (const SelectedFile& file : selection.files)
    if (is_search_results(file.path)) folders.insert(fs::path(file.path).parent_path());
  for (const SelectedFile& file : selection.files) {
    const fs::path folder = fs::path(file.path).parent_path();
    const fs::path path = folder / "_SearchResults.csv";
    std::error_code ignored;
    if (!folders.insert(folder).second || !fs::is_regular_file(path, ignored)) continue;
    const std::string name = fs::path(file.name).replace_filename(path.filename());
    try {
      searches.push_back(read_search_results(path, name, read_file(path, name)));
    } catch (const InputError& error) {
      if (file.options->peer_scale) throw;
      remarks.push_back({error.what(), "search results that cannot be used"});
    }
  }
}

/// Finds a file's row by its name or, if it was renamed, by the sequence number with which that starts.
class RowFinder {
 public:
  explicit RowFinder(const std::vector<SearchResults>& searches) {
    for (const SearchResults& search : searches)
      for (const SearchRow& row : search.rows) {
        for (const std::string& file : row.files)
          rows_.try_emplace(search.folder + base_name(file), &search, &row);
        rows_.try_emplace(search.folder + "rsn" + row.sequence_number + "_", &search, &row);
      }
  }

  /// In the nearest folder above the file that has one.
  std::pair<const SearchResults*, const SearchRow*> find(const std::string& path) const {
    const std::string name = base_name(path);
    for (std::size_t end = path.rfind('/'); end != std::string::npos;
         end = end > 0 ? path.rfind('/', end - 1) : std::string::npos)
      for (const std::string& key : {name, name.substr(0, name.find('_') + 1)})
        if (const auto found = rows_.find(path.substr(0, end + 1) + key); found != rows_.end())
          return found->second;
    return {};
  }

 private:
  std::map<std::string, std::pair<const SearchResults*, const SearchRow*>> rows_;
};

void remark_on_unused(const SearchResults& search, const std::set<const SearchRow*>& used,
                      std::vector<Remark>& remarks) {
  std::vector<std::string> missing;
  for (const SearchRow& row : search.rows)
    if (!used.contains(&row))
      missing.push_back(printable(row.files.empty() ? "RSN" + row.sequence_number : row.files[0]));
  if (missing.empty()) return;
  if (missing.size() == search.rows.size())
    throw InputError(search.name,
                     fmt::format("it describes {}, but no such record is beside it; put it with its "
                                 "records under PEER's names, or remove it",
                                 some_names(missing, 3)));
  remarks.push_back({"it describes records that are not there: " + some_names(missing, 3), search.name});
}

}  // namespace search_results
}  // namespace

void apply_search_results(std::vector<FoundRecord>& records, const RecordSelection& selection,
                          std::vector<SearchResults> selected, std::vector<Remark>& remarks) {
  using namespace search_results;
  const std::size_t selected_count = selected.size();
  add_neighbours(selected, selection, remarks);
  const RowFinder finder(selected);
  std::set<const SearchRow*> used;
  std::set<const SearchResults*> unapplied;
  for (FoundRecord& found : records) {
    if (!found.origin.file) continue;
    const SelectedFile& file = selection.files[*found.origin.file];
    const ReadOptions& options = *file.options;
    const auto [search, row] = finder.find(found.info.source);
    if (options.peer_scale && (row == nullptr || !row->factor))
      throw InputError(
          printable(found.info.source),
          "peer_scale is set, but no _SearchResults.csv beside it gives it a scale factor; put that "
          "file there, or give the factors in a list");
    if (row == nullptr) continue;
    used.insert(row);
    RecordMetadata metadata = options.metadata;
    complete_metadata(metadata, row->metadata);
    complete_metadata(metadata, found.info.metadata);
    // The header has the day as well as the year.
    if (options.metadata.event.empty() && found.info.metadata.event.starts_with(metadata.event + "-"))
      metadata.event = found.info.metadata.event;
    found.info.metadata = metadata;
    if (options.peer_scale) {
      found.origin.peer_factor = row->factor;
    } else if (row->factor.value_or(1) != 1 && !options.processing.scale &&
               !options.processing.has_target() && !options.spellings.contains("peer_scale") &&
               unapplied.insert(search).second) {
      remarks.push_back({"it gives scale factors, which are not applied; to apply them, " +
                             how_to_set("peer_scale", "true"),
                         search->name});
    }
  }
  for (std::size_t s = 0; s < selected_count; ++s) {
    const bool whole = std::ranges::none_of(selection.files, [&](const SelectedFile& file) {
      return !file.member.empty() && selected[s].folder.starts_with(file.path + "/");
    });
    if (whole) remark_on_unused(selected[s], used, remarks);
  }
}

}  // namespace eccentra
