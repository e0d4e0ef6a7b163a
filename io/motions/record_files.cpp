#include "io/motions/record_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "io/output/staging.hpp"
#include "records/formats/channel.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/inputs.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {
namespace record_files {

namespace fs = std::filesystem;

std::string csv_text(const Record& record) {
  const std::string direction = direction_word(record);
  std::string text =
      fmt::format("time (s),{}acceleration {}{}(m/s2)\n", record.synthetic ? "synthetic " : "", direction,
                  to_number(direction) ? " deg "
                  : direction.empty()  ? ""
                                       : " ");
  for (std::size_t i = 0; i < record.acceleration.size(); ++i)
    fmt::format_to(std::back_inserter(text), "{:.15g},{}\n", static_cast<double>(i) * record.dt,
                   record.acceleration[i]);
  return text;
}

std::string at2_text(const Record& record) {
  // A name must not pass for one of the two lines that follow it.
  const auto is_safe = [](const std::string& words) {
    return !contains(lowered(words), "npts") && !contains(lowered(words), "in units of");
  };
  const std::string tags = metadata_tags(record.metadata);
  std::string text = fmt::format(
      "PEER FORMAT, WRITTEN BY ECCENTRA{}{}{}\n{}, {}\n{}ACCELERATION TIME SERIES IN UNITS OF G\n"
      "NPTS= {}, DT= {} SEC",
      record.processing.empty() ? "" : ": ", record.processing, is_safe(tags) ? tags : "",
      is_safe(record.group) ? printable(record.group) : "", direction_word(record),
      record.uncorrected ? "UNCORRECTED " : "", record.acceleration.size(), record.dt);
  for (std::size_t i = 0; i < record.acceleration.size(); ++i)
    fmt::format_to(std::back_inserter(text), "{}{:15.7E}", i % 5 == 0 ? "\n" : "",
                   record.acceleration[i] / gravity);
  return text + "\n";
}

/// A file name for each record. They differ even where the case of letters does not count.
std::vector<fs::path> files_in(const fs::path& folder, const RecordSet& records, RecordFormat format) {
  std::vector<fs::path> files;
  std::set<std::string> taken;
  for (const RecordInfo& info : records.index()) {
    std::string stem = info.name;
    for (char& letter : stem)
      if (contains("/\\:*?\"<>|", {&letter, 1})) letter = '_';
    if (stem.starts_with('.')) stem[0] = '_';
    while (!taken.insert(lowered(stem)).second) stem += '_';
    files.push_back(folder / (stem + (format == RecordFormat::csv ? ".csv" : ".AT2")));
  }
  return files;
}

void check_targets(const std::vector<fs::path>& files, const RecordSet& records, bool replace) {
  std::error_code ignored;
  for (const RecordInfo& info : records.index()) InputGuard::note(info.source);
  for (const fs::path& file : files) {
    if (!fs::exists(fs::symlink_status(file, ignored))) continue;
    const std::string name = printable(file.string());
    InputGuard::check(file);
    if (fs::is_directory(file, ignored)) throw InputError(name, "it is a folder; choose another output");
    if (!replace)
      throw InputError(name, "it already exists; choose another output, or pass " + mention::toggle("force"));
  }
}

}  // namespace record_files
}  // namespace

std::string direction_word(const Record& record) {
  const std::string& label = record.direction;
  if (record.azimuth && record.azimuth != azimuth_of(label))
    return fmt::format("{:03.0f}", std::fmod(*record.azimuth + 360, 360));
  const bool plain =
      std::all_of(label.begin(), label.end(), [](char c) { return is_letter(c) || is_digit(c) || c == '-'; });
  if (plain && record.orientation != Orientation::unknown && orientation_of(label) == record.orientation)
    return label;
  return record.orientation == Orientation::vertical ? "Up" : "";
}

std::optional<RecordFormat> record_format_of(const std::filesystem::path& file) {
  const std::string extension = lowered(file.extension().string());
  if (extension == ".csv") return RecordFormat::csv;
  return extension == ".at2" ? std::optional(RecordFormat::at2) : std::nullopt;
}

std::string record_text(const Record& record, RecordFormat format) {
  return format == RecordFormat::csv ? record_files::csv_text(record) : record_files::at2_text(record);
}

std::vector<std::filesystem::path> write_records(const RecordSet& records,
                                                 const std::filesystem::path& target, RecordFormat format,
                                                 bool replace) {
  using namespace record_files;
  const std::string name = printable(target.string());
  const bool single = record_format_of(target).has_value();
  if (single && records.index().size() > 1)
    throw InputError(
        name, fmt::format("one file cannot hold {} channels; name a folder, or choose a channel with {}",
                          records.index().size(), mention::option("channels")));
  std::vector<fs::path> files = single ? std::vector{target} : files_in(target, records, format);
  check_targets(files, records, replace);
  std::error_code error;
  if (!single) fs::create_directories(target, error);
  if (error)
    throw InputError(name, "cannot make this folder: " + error.message() + "; choose another output");
  const StagingFolder staging(single ? target.parent_path() : target);
  for (std::size_t i = 0; i < files.size(); ++i)
    write_whole_file(staging.path() / std::to_string(i), record_text(*records.load(i), format));
  for (std::size_t i = 0; i < files.size(); ++i) staging.publish(std::to_string(i), files[i]);
  return files;
}

}  // namespace eccentra
