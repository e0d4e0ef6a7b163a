#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "records/metadata.hpp"

namespace eccentra {

/// Standard gravity [m/s^2].
inline constexpr double gravity = 9.80665;

enum class Orientation { unknown, horizontal, vertical };

/// "unknown", "horizontal" or "vertical".
std::string name_of(Orientation orientation);

/// One channel of ground acceleration at a uniform step.
struct Record {
  std::string name;        ///< Unique within a campaign.
  std::string source;      ///< The file it came from, or how it was generated.
  std::string format;      ///< The reader that understood it.
  std::string direction;   ///< The file's own label; empty if it has none.
  std::string group;       ///< Shared by the components of one recording, and by nothing else.
  std::string processing;  ///< What was done to it after reading; empty if nothing.
  bool synthetic = false;
  double dt = 0;                     ///< [s]
  std::vector<double> acceleration;  ///< [m/s^2]
  Orientation orientation = Orientation::unknown;
  bool uncorrected = false;     ///< Its file says that it is raw: no baseline correction, no filter.
  std::optional<double> start;  ///< Of the first sample [s since 1970], where components may differ in it.
  /// [degrees clockwise from north], where the file gives it apart from the label.
  std::optional<double> azimuth;
  RecordMetadata metadata;
  double factor = 1;  ///< By which it has been scaled since it was read.
  /// The options, other than those that scale, with which its file gives this record alone.
  std::map<std::string, std::string> options;
};

/// What results keep of a record: all but its samples.
struct RecordInfo {
  std::string name;
  std::string source;
  std::string group;
  std::string processing;
  bool synthetic = false;
  std::uint64_t checksum = 0;  ///< Of the step and the samples in SI units.
  double dt = 0;               ///< [s]
  std::size_t samples = 0;
  double pga = 0;  ///< [m/s^2]
  RecordMetadata metadata;

  bool operator==(const RecordInfo&) const = default;
};

RecordInfo describe(const Record& record);

}  // namespace eccentra
