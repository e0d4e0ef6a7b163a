#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "records/formats/station_xml.hpp"
#include "records/options.hpp"
#include "records/record.hpp"

namespace eccentra {

/// The records of one file, in SI units and processed.
struct FileRecords {
  /// Each name holds only what tells the channel from the file's others, such as "_360". Each group is
  /// empty unless the file names its station and event. The sources are empty.
  std::vector<Record> records;
  std::vector<std::string> verticals;  ///< The names, in that form, of the channels left out as vertical.
  std::vector<std::string> notes;      ///< What the user should know of the file.
};

/// Reads the content of one file that is not an archive.
/// @param name       The file, for messages.
/// @param inventory  Gives the StationXML beside it, if it is needed.
/// @throws NotAnAccelerogram if it is something else; InputError if it is faulty or needs an option.
FileRecords read_records(const std::string& name, std::string bytes, const ReadOptions& options,
                         const std::function<const Inventory&()>& inventory = {});

}  // namespace eccentra
