// The ASCII of ESM, ITACA and present-day AFAD: "KEY: value" lines, then the samples.

#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace esm {

bool recognises(std::string_view head) {
  return head.starts_with("event_name:") || (contains(head, "\nevent_name:") && contains(head, "\nndata:"));
}

RecordMetadata metadata_in(const HeaderFields& header) {
  std::string name = credible_metadata({.event = header.text("event_name")}).event;
  name += " " + header.text("event_id");
  const std::string network = header.text("network");
  const std::string station = header.text("station_code");
  const std::optional<double> moment = header.number("magnitude_w");
  return {.event = event_name(name,
                              parse_header_time(header.text("event_date") + " " + header.text("event_time"))),
          .station = network.empty() || station.empty() ? station : network + "." + station,
          .magnitude = moment ? moment : header.number("magnitude_l"),
          .distance = header.number("epicentral_distance"),
          .vs30 = header.number("vs30")};
}

std::vector<Channel> read(const FileContent& file) {
  Lines lines(file.name, file.bytes);
  const HeaderFields header(read_text_header(lines));
  const std::string type = lowered(header.text("data_type"));
  refuse_other_quantity(file, type);
  const std::string processing = lowered(header.text("processing"));
  const std::string stream = header.text("stream");

  Channel channel;
  channel.direction = stream.empty() ? header.text("component") : stream;
  for (const char* key : {"network", "station_code", "location", "event_id", "event_date", "event_time"})
    extend_recording(channel, {header.text(key)});
  extend_recording(channel, {stream.substr(0, 2), processing.substr(0, processing.find(' '))});
  channel.metadata = metadata_in(header);
  channel.dt = header.number("sampling_interval_s");
  channel.start = parse_header_time(header.text("date_time_first_sample_y"));
  channel.to_si = acceleration_scale(file, parse_unit(header.text("units")));
  channel.stated_peak = product_of(header.number("pga_cm/s"), 0.01);
  channel.uncorrected = processing.starts_with("no") || says_uncorrected(processing + " " + type);
  channel.values = read_last_samples(lines, stated_count(lines, header.number("ndata")));
  return only(std::move(channel));
}

}  // namespace esm
}  // namespace

const Format esm_format{"esm", false, esm::recognises, esm::read};

}  // namespace eccentra
