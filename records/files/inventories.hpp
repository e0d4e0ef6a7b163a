#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "records/files/selection.hpp"
#include "records/formats/station_xml.hpp"

namespace eccentra {

/// The StationXML beside files, read once for each folder or archive. Safe to use from several threads.
class Inventories {
 public:
  /// What the StationXML in `file` describes if it is an archive that has some, else that in its folder.
  const Inventory& beside(const SelectedFile& file, bool archive);

  /// Those read so far, outside archives. No other thread may be at work.
  const std::vector<std::filesystem::path>& files() const { return files_; }

 private:
  std::mutex mutex_;
  std::map<std::string, Inventory> by_place_;
  std::vector<std::filesystem::path> files_;
};

}  // namespace eccentra
