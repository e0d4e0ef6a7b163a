#include "records/formats/station_xml.hpp"

#include <cmath>

#include "records/formats/calendar.hpp"
#include "records/text/encoding.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "records/text/xml.hpp"

namespace eccentra {
namespace {
namespace station_xml {

using xml::child;
using xml::children;

std::string code(const pugi::xml_node& node, const char* attribute = "code") {
  const std::string_view text = trimmed(node.attribute(attribute).value());
  return std::string(text == "--" ? "" : text);
}

void add_channel(Inventory& inventory, const std::string& file, const std::string& station,
                 const pugi::xml_node& channel) {
  const pugi::xml_node overall = child(child(channel, "Response"), "InstrumentSensitivity");
  const auto sensitivity = to_number(child(overall, "Value").child_value());
  if (!sensitivity || *sensitivity == 0) return;
  inventory.emplace(station + "." + code(channel, "locationCode") + "." + code(channel),
                    ChannelEpoch{.file = file,
                                 .start = parse_iso_time(code(channel, "startDate")).value_or(-HUGE_VAL),
                                 .end = parse_iso_time(code(channel, "endDate")).value_or(HUGE_VAL),
                                 .sensitivity = *sensitivity,
                                 .input_units = child(child(overall, "InputUnits"), "Name").child_value(),
                                 .dip = to_number(child(channel, "Dip").child_value()),
                                 .azimuth = to_number(child(channel, "Azimuth").child_value())});
}

}  // namespace station_xml
}  // namespace

bool is_station_xml(std::string_view bytes) {
  const std::string_view head = bytes.substr(0, 2048);
  if (!contains(head, "<")) return false;
  const std::string text = decode_text(std::string(head));
  return trimmed(text).starts_with('<') && contains(text, "FDSNStationXML");
}

void add_station_xml(Inventory& inventory, const std::string& file, std::string_view bytes) {
  using namespace station_xml;
  pugi::xml_document document;
  if (!document.load_buffer(bytes.data(), bytes.size())) return;
  for (const pugi::xml_node& network : children(child(document, "FDSNStationXML"), "Network"))
    for (const pugi::xml_node& station : children(network, "Station"))
      for (const pugi::xml_node& channel : children(station, "Channel"))
        add_channel(inventory, file, code(network) + "." + code(station), channel);
}

}  // namespace eccentra
