#pragma once

#include <map>
#include <mutex>
#include <string>

#include "records/files/selection.hpp"
#include "records/formats/station_xml.hpp"

namespace eccentra {

/// The StationXML beside files, read once for each folder or archive. Safe to use from several threads.
class Inventories {
 public:
  /// What the StationXML in `file` describes if it is an archive that has some, else that in its folder.
  const Inventory& beside(const SelectedFile& file, bool archive);

 private:
  std::mutex mutex_;
  std::map<std::string, Inventory> by_place_;
};

}  // namespace eccentra
