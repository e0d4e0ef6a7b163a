#pragma once

#include <functional>
#include <string>
#include <vector>

#include "records/formats/station_xml.hpp"
#include "records/options.hpp"
#include "records/record.hpp"
#include "support/errors.hpp"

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
/// @param named      Whether the user named it outright. Only then may it be a test signal, such as a step.
/// @throws NotAnAccelerogram if it is something else; InputError if it is faulty or needs an option.
FileRecords read_records(const std::string& name, std::string bytes, const ReadOptions& options,
                         const std::function<const Inventory&()>& inventory = {}, bool named = true,
                         bool sheet = false);

/// Checks and processes samples that came from no file. If the record's `dt` is 0 they are bare numbers,
/// whose step and unit the options must give; otherwise they are in SI units already.
/// @throws InputError naming the record.
Record adopt_record(Record given, const ReadOptions& options, const Warn& warn);

}  // namespace eccentra
