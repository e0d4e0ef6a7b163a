#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "records/formats/station_xml.hpp"
#include "records/header/description.hpp"
#include "records/header/direction.hpp"
#include "records/options.hpp"
#include "records/record.hpp"
#include "records/text/lines.hpp"
#include "records/units.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// One channel as its file gives it: units not yet applied, and perhaps unevenly sampled.
struct Channel {
  std::string direction;                           ///< The file's own label.
  Orientation orientation = Orientation::unknown;  ///< If the file says more than that label does.
  std::string recording;                           ///< Station and event; empty if the file names none.
  std::vector<double> values;
  std::vector<double> times;          ///< [s], one for each value, if the file has them.
  std::optional<double> dt;           ///< [s]
  std::optional<double> start;        ///< [s since 1970]
  std::optional<double> to_si;        ///< [m/s^2] for a value of 1, if the file or its StationXML says.
  std::optional<double> stated_peak;  ///< The header's claim [m/s^2].
  bool counts = false;                ///< The values are a digitiser's, with its offset.
  bool uncorrected = false;
  std::vector<std::string> notes;  ///< What the user should know.
  std::string fault;               ///< Why it cannot be used, although the file's other channels may be.
  std::optional<double>
      azimuth;        ///< [degrees clockwise from north], if the file gives it apart from the label.
  std::string doubt;  ///< Why it seems to be no ground motion. It is then left out, unless the user insists.
  RecordMetadata metadata;
};

/// The channels of a file that has one.
std::vector<Channel> only(Channel channel);

/// Adds words to a channel's `recording`.
void extend_recording(Channel& channel, std::initializer_list<std::string_view> phrases);

/// Gives a channel the times and the values that alternate in `pairs`.
void take_pairs(Channel& channel, const std::vector<double>& pairs);

/// What a reader is given.
struct FileContent {
  std::string name;        ///< For messages.
  std::string_view bytes;  ///< For a text format, decoded to UTF-8.
  ReadOptions options;
  /// The channels described by the StationXML beside the file. May be empty.
  std::function<const Inventory&()> inventory;
  bool named = true;   ///< Named outright, not found in a folder, in an archive or by a glob.
  bool sheet = false;  ///< The text is that of a workbook's sheet.
};

/// The channels of a text file in which they follow one another.
template <Channel (*read_channel)(const FileContent&, Lines&)>
std::vector<Channel> read_each(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  std::vector<Channel> channels;
  while (lines.skip_blank()) channels.push_back(read_channel(file, lines));
  return channels;
}

/// The file is sound, but it is not an accelerogram. In a folder it is skipped; named outright, refused.
class NotAnAccelerogram : public InputError {
 public:
  /// @param reason  Such as "it holds velocity, not acceleration".
  NotAnAccelerogram(const std::string& file, const std::string& reason,
                    const std::string& cure = "name a file of ground acceleration instead");

  const std::string& reason() const { return reason_; }

 private:
  std::string reason_;
};

/// The cure for what only seems to be no accelerogram.
std::string how_to_insist();

/// @throws NotAnAccelerogram, saying that the file holds `quantity`.
[[noreturn]] void refuse_quantity(const FileContent& file, const std::string& quantity);

/// @throws NotAnAccelerogram if `kind` is a spectrum, velocity or displacement.
void refuse_kind(const FileContent& file, ColumnKind kind);

/// @throws NotAnAccelerogram if a title names a spectrum, velocity or displacement.
void refuse_other_quantity(const FileContent& file, std::string_view title);

bool says_uncorrected(std::string_view text);

/// The size of a stated unit [m/s^2]; nothing if none was stated, or counts.
/// @throws NotAnAccelerogram if it is a unit of velocity or displacement.
std::optional<double> acceleration_scale(const FileContent& file, const std::optional<Unit>& unit);

/// Whether every value is a whole number, as a digitiser's counts are.
bool all_whole(const std::vector<double>& values);

}  // namespace eccentra
