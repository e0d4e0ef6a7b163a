#include "python/binding/records.hpp"

#include <array>

namespace eccentra::python {
namespace {

constexpr std::array<std::pair<const char*, std::string Record::*>, 6> record_texts{
    {{"name", &Record::name},
     {"source", &Record::source},
     {"format", &Record::format},
     {"direction", &Record::direction},
     {"group", &Record::group},
     {"processing", &Record::processing}}};

}  // namespace

std::shared_ptr<const RecordSet> open_given_records(const Warn& warn, const std::string& table,
                                                    const py::list& arrays) {
  std::vector<Record> records = records_in(arrays);
  const py::gil_scoped_release released;
  const TomlValue parsed = TomlValue::parse(table, "records");
  check_records_table(parsed);
  return open_records_table(parsed, "", std::move(records), warn);
}

py::dict fields_of(const Record& record) {
  py::dict fields;
  for (const auto& [key, member] : record_texts) fields[key] = text_of(record.*member);
  fields["acceleration"] = bytes_of(record.acceleration);
  fields["dt"] = record.dt;
  fields["orientation"] = name_of(record.orientation);
  fields["synthetic"] = record.synthetic;
  fields["uncorrected"] = record.uncorrected;
  fields["start"] = record.start;
  fields["azimuth"] = record.azimuth;
  for (const MetadataText& field : metadata_texts)
    fields[field.name.data()] = text_of(record.metadata.*field.member);
  for (const MetadataNumber& field : metadata_numbers)
    fields[field.name.data()] = record.metadata.*field.member;
  return fields;
}

std::vector<Record> records_in(const py::list& records) {
  std::vector<Record> copies;
  for (const py::handle& given : records) {
    Record& record = copies.emplace_back();
    for (const auto& [key, member] : record_texts) record.*member = given.attr(key).cast<std::string>();
    const py::object array = given.attr("acceleration");
    const std::span<const double> samples = doubles_in(array);
    record.acceleration.assign(samples.begin(), samples.end());
    record.dt = given.attr("dt").cast<double>();
    for (const Orientation known : {Orientation::horizontal, Orientation::vertical})
      if (given.attr("orientation").cast<std::string>() == name_of(known)) record.orientation = known;
    record.synthetic = given.attr("synthetic").cast<bool>();
    record.uncorrected = given.attr("uncorrected").cast<bool>();
    record.start = given.attr("start").cast<std::optional<double>>();
    record.azimuth = given.attr("azimuth").cast<std::optional<double>>();
    for (const std::string& name : metadata_names()) {
      try {
        set_metadata(record.metadata, name, py::str(given.attr(name.c_str())).cast<std::string>());
      } catch (const InputError& error) {
        throw InputError("the array '" + record.name + "'", error.what());
      }
    }
  }
  return copies;
}

MetadataFilter metadata_filter(const std::string& name, const std::vector<std::string>& patterns,
                               const Ranges::mapped_type& ranges) {
  constexpr std::string_view negation = "exclude_";
  const bool excludes = name.starts_with(negation);
  MetadataFilter filter{name.substr(excludes ? negation.size() : 0), patterns, {}, excludes};
  for (const auto& [from, to] : ranges) filter.intervals.push_back({from, to});
  return filter;
}

}  // namespace eccentra::python
