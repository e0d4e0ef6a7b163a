#include "records/files/inventories.hpp"

#include <filesystem>
#include <set>
#include <utility>

#include "records/files/archive.hpp"
#include "records/files/bytes.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {

Inventory inventory_of_folder(const std::filesystem::path& folder, std::vector<std::filesystem::path>& read) {
  std::set<std::filesystem::path> files;
  std::error_code ignored;  // a folder that cannot be listed offers none
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored))
    if (lowered(entry.path().extension().string()).ends_with("xml") && entry.is_regular_file(ignored))
      files.insert(entry.path());
  Inventory inventory;
  for (const std::filesystem::path& file : files) {
    const std::string name = printable(file.string());
    add_station_xml(inventory, name, read_file(file, name));
    read.push_back(file);
  }
  return inventory;
}

}  // namespace

const Inventory& Inventories::beside(const SelectedFile& file, bool archive) {
  const std::string folder = std::filesystem::path(file.path).parent_path();
  const std::lock_guard lock(mutex_);
  if (archive && !by_place_.contains(file.path)) {
    Inventory inventory;
    Archive members(file.path, file.name);
    while (const auto member = members.next())
      if (is_station_xml(member->bytes))
        add_station_xml(inventory, file.name + printable(member->path), member->bytes);
    by_place_.emplace(file.path, std::move(inventory));
  }
  if (archive && !by_place_.at(file.path).empty()) return by_place_.at(file.path);
  if (!by_place_.contains(folder)) by_place_.emplace(folder, inventory_of_folder(folder, files_));
  return by_place_.at(folder);
}

}  // namespace eccentra
