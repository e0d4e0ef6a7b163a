#include "report/motions/motion_output.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/motions/mean_period.hpp"
#include "io/text/json.hpp"
#include "records/header/direction.hpp"
#include "records/signal/measures.hpp"
#include "records/text/encoding.hpp"

namespace eccentra {
namespace {
namespace record_summary {

using Row = std::vector<std::string>;

constexpr std::size_t leading_text_columns = 3;

std::string remarks_on(const Record& record) {
  std::string remarks;
  for (const std::string& remark :
       Row{record.orientation == Orientation::vertical ? "vertical" : "",
           record.uncorrected ? "uncorrected" : "", record.synthetic ? "synthetic" : "", record.processing,
           metadata_text(record.metadata)})
    if (!remark.empty()) remarks += (remarks.empty() ? "" : "; ") + remark;
  return remarks;
}

Row row_of(const Record& record) {
  const IntensityMeasures measures = measure(record);
  const std::optional<double> period = mean_period(record);
  return {record.name,
          record.format,
          record.direction.empty() ? "-" : record.direction,
          std::to_string(record.acceleration.size()),
          fmt::format("{:g}", record.dt),
          fmt::format("{:.5g}", measures.pga),
          fmt::format("{:.4g}", measures.pga / gravity),
          fmt::format("{:.4g}", measures.pgv),
          fmt::format("{:.4g}", measures.arias_intensity),
          fmt::format("{:.2f}", measures.significant_duration),
          period ? fmt::format("{:.3f}", *period) : "-",
          remarks_on(record)};
}

}  // namespace record_summary
}  // namespace

std::string summary_table(const RecordSet& records) {
  using namespace record_summary;
  std::vector<Row> rows{{"name", "format", "direction", "samples", "dt (s)", "PGA (m/s2)", "PGA (g)",
                         "PGV (m/s)", "Arias (m/s)", "D5-95 (s)", "Tm (s)", "remarks"}};
  for (std::size_t i = 0; i < records.index().size(); ++i) rows.push_back(row_of(*records.load(i)));
  std::vector<std::size_t> widths(rows[0].size() - 1);
  for (const Row& row : rows)
    for (std::size_t c = 0; c < widths.size(); ++c) widths[c] = std::max(widths[c], letter_count(row[c]));
  std::string text;
  for (const Row& row : rows) {
    for (std::size_t c = 0; c < widths.size(); ++c) {
      const std::string padding(widths[c] - letter_count(row[c]), ' ');
      text += (c == 0 ? "" : "  ") + (c < leading_text_columns ? row[c] + padding : padding + row[c]);
    }
    text += (row.back().empty() ? "" : "  ") + row.back() + "\n";
  }
  return text;
}

Json metadata_json(const RecordMetadata& metadata) {
  Json json;
  for (const MetadataText& field : metadata_texts) {
    const std::string& text = metadata.*field.member;
    json[std::string(field.name)] = text.empty() ? Json() : Json(text);
  }
  for (const MetadataNumber& field : metadata_numbers) {
    const std::optional<double> number = metadata.*field.member;
    json[std::string(field.name)] = number ? Json(*number) : Json();
  }
  return json;
}

std::string metadata_text(const RecordMetadata& metadata) {
  std::string text = metadata.event;
  const auto add = [&](const std::string& words) { text += (text.empty() ? "" : ", ") + words; };
  if (metadata.magnitude) add(fmt::format("M {:g}", *metadata.magnitude));
  if (!metadata.station.empty()) add("at " + metadata.station);
  if (metadata.distance) add(fmt::format("{:g} km", *metadata.distance));
  if (metadata.vs30) add(fmt::format("Vs30 {:g} m/s", *metadata.vs30));
  return text;
}

std::string summary_json(const RecordSet& records) {
  Json all = Json::array();
  for (std::size_t i = 0; i < records.index().size(); ++i) {
    const auto record = records.load(i);
    const IntensityMeasures measures = measure(*record);
    const std::optional<double> period = mean_period(*record);
    const auto azimuth = record->orientation == Orientation::vertical ? std::nullopt : azimuth_of(*record);
    all.push_back({{"name", record->name},
                   {"format", record->format},
                   {"direction", record->direction},
                   {"samples", record->acceleration.size()},
                   {"dt", record->dt},
                   {"pga", measures.pga},
                   {"pga_time", measures.pga_time},
                   {"pgv", measures.pgv},
                   {"arias_intensity", measures.arias_intensity},
                   {"significant_duration", measures.significant_duration},
                   {"mean_period", period ? Json(*period) : Json()},
                   {"orientation", name_of(record->orientation)},
                   {"uncorrected", record->uncorrected},
                   {"group", record->group},
                   {"processing", record->processing},
                   {"source", record->source},
                   {"azimuth", azimuth ? Json(*azimuth) : Json()}});
    all.back().update(metadata_json(record->metadata));
  }
  return json_text(all);
}

}  // namespace eccentra
