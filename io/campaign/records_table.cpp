#include "io/campaign/campaign_tables.hpp"

#include <array>
#include <utility>

#include "records/arrays.hpp"
#include "records/files/open_records.hpp"
#include "records/files/record_list.hpp"
#include "records/rotation.hpp"
#include "records/text/strings.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

ReadOptions read_options_in(const TomlValue& table) {
  ReadOptions options;
  for (const std::string& key : option_names()) {
    const auto value = table.find(key);
    if (!value) continue;
    const std::string spelling = value->spelling();
    value->blame([&] { set_option(options, key, spelling); });
  }
  // A list may supply what these options lack, so each of its rows is checked instead.
  if (!table.find("list") || table.find("files") || table.find("suite") || table.find("synthetic"))
    table.blame([&] { validate(options); });
  return options;
}

SyntheticMotions read_synthetic(const TomlValue& table) {
  using Motions = SyntheticMotions;
  constexpr std::array<std::pair<const char*, double Motions::*>, 7> numbers{
      {{"duration", &Motions::duration},
       {"dt", &Motions::dt},
       {"pga", &Motions::pga},
       {"ground_frequency", &Motions::ground_frequency},
       {"ground_damping", &Motions::ground_damping},
       {"filter_frequency", &Motions::filter_frequency},
       {"filter_damping", &Motions::filter_damping}}};
  std::vector<std::string> keys{"count", "seed"};
  for (const auto& number : numbers) keys.emplace_back(number.first);
  table.allow_only(keys);

  Motions motions;
  const std::int64_t count = table.require("count", "count = 19").whole_number();
  const std::int64_t seed = table.require("seed", "seed = 1").whole_number();
  if (count < 1 || seed < 0) table.fail("count must be 1 or more, and seed 0 or more");
  motions.count = static_cast<std::size_t>(count);
  motions.seed = static_cast<std::uint64_t>(seed);
  for (const auto& [key, field] : numbers)
    if (const auto value = table.find(key)) motions.*field = value->number();
  table.blame([&] { validate(motions); });
  return motions;
}

/// A rotation is cut and filtered as its motion is, so that they stay in step.
ReadOptions rotation_options(const TomlValue& table, const TomlValue& records) {
  ReadOptions options;
  for (const std::string& key : option_names()) {
    const bool shared = is_one_of(
        key, {"detrend", "highpass", "lowpass", "filter_order", "trim_start", "trim_end", "dt", "resample"});
    const auto value = table.find(key) || !shared ? table.find(key) : records.find(key);
    if (!value) continue;
    if (is_scaling_option(key) && key != "scale")
      value->fail("a rotation is scaled with its motion; remove " + key);
    const std::string spelling = value->spelling();
    value->blame(
        [&] { key == "units" ? set_angular_units(options, spelling) : set_option(options, key, spelling); });
  }
  if (table.find("files") || table.find("list")) table.require("units", R"(units = "rad/s2")");
  options.vertical = options.insist = true;  // it is about the vertical, and far smaller than a translation
  return options;
}

RecordSelection select_records(const TomlValue& table, const ReadOptions& options,
                               const std::filesystem::path& base, const Warn& warn) {
  RecordSelection selection{.synthetic_processing = options.processing};
  const auto for_each_text = [&](const char* key, const std::function<void(const std::string&)>& select) {
    const auto value = table.find(key);
    if (!value) return;
    for (const TomlValue& item : value->items()) {
      const std::string text = item.text();
      item.blame([&] { select(text); });
    }
  };
  for_each_text("suite", [&](const std::string& suite) { select_suite(selection, suite, options); });
  for_each_text("files",
                [&](const std::string& pattern) { select_files(selection, pattern, base, options); });
  for_each_text("list",
                [&](const std::string& list) { select_listed(selection, base / list, options, warn); });
  if (const auto synthetic = table.find("synthetic")) selection.synthetic = read_synthetic(*synthetic);
  return selection;
}

}  // namespace

void check_records_table(const TomlValue& table) {
  std::vector<std::string> keys{"files", "suite", "list", "synthetic", "arrays"};
  for (const std::string& key : option_names()) keys.push_back(key);
  table.allow_only(keys);
  const auto files = table.find("files");
  const auto synthetic = table.find("synthetic");
  if ((!files || files->items().empty()) && !table.find("suite") && !table.find("list") && !synthetic &&
      !table.find("arrays"))
    table.fail(R"(no records are named; add files = ["motions/*.AT2"] or suite = "starter")");
  read_options_in(table);
  if (synthetic) read_synthetic(*synthetic);
}

std::shared_ptr<const RecordSet> open_records_table(const TomlValue& table, const std::filesystem::path& base,
                                                    std::vector<Record> arrays, const Warn& warn) {
  const auto named = table.find("arrays");
  if (!named && arrays.empty())
    return open_records(select_records(table, read_options_in(table), base, warn), warn);
  if (arrays.empty())
    named->fail(
        "arrays can be given only from Python, and results hold no samples of them; pass the campaign that "
        "was run as " +
        mention::option("campaign") + ", or save them as files, and name those with files = [...]");
  for (const char* key : {"files", "suite", "list", "synthetic"})
    if (const auto other = table.find(key))
      other->fail(std::string(key) + " cannot be combined with arrays; give every record as an array");
  return hold_arrays(std::move(arrays), read_options_in(table), warn);
}

void check_rotation_table(const TomlValue& table, const TomlValue& records) {
  std::vector<std::string> keys{"files", "list"};
  for (const std::string& key : option_names()) keys.push_back(key);
  table.allow_only(keys);
  if (!table.find("files") && !table.find("list"))
    table.fail(R"(no rotations are named; add files = ["twist.csv"] or a list)");
  rotation_options(table, records);
}

std::shared_ptr<const RecordSet> open_rotations(std::shared_ptr<const RecordSet> motions,
                                                const TomlValue& root, const std::filesystem::path& base,
                                                std::vector<Record> arrays, const Warn& warn) {
  const auto table = root.find("rotation");
  const TomlValue records = root.require("records", "");
  if (table.has_value() == !arrays.empty())
    root.require("grid", "")
        .require("base_width", "")
        .fail(
            table
                ? "the rotations are given both as arrays and under [rotation]; keep one"
                : R"(base_width is for a recorded rotation; add [rotation] with files and units = "rad/s2", or use transit_time for a wave)");
  const ReadOptions options = rotation_options(table.value_or(TomlValue::parse("", "")), records);
  const auto rotations = table ? open_records(select_records(*table, options, base, warn), warn)
                               : hold_arrays(std::move(arrays), options, warn);
  table.value_or(records).blame([&] { motions = with_rotations(motions, rotations, warn); });
  return motions;
}

}  // namespace eccentra
