// Mexico's Archivo Estándar de Aceleración 2.0: "LABEL : value" lines, then a column for each channel.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/header/earthquake.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace asa {

bool recognises(std::string_view head) { return contains(folded(head), "archivo estandar de aceleracion"); }

/// Moves past the header, whose comments may hold anything, and past the titles of the columns.
HeaderFields read_header(Lines& lines) {
  HeaderFields header;
  for (std::string label; !label.starts_with("datos de aceleracion");) {
    const std::string_view line = lines.header_line();
    const std::size_t colon = std::min(line.find(':'), line.size());
    label = folded(trimmed(line.substr(0, colon)));
    header.add(label, line.substr(std::min(colon + 1, line.size())));
  }
  read_text_header(lines);
  return header;
}

/// A value for each channel, from "/a/b/c" on a line for channels 1 to 6 and on another for 7 to 12.
std::vector<std::string> each_channel(const HeaderFields& header, const std::string& label) {
  std::vector<std::string> values;
  for (const char* channels : {"c1-c6", "c7-c12"}) {
    const std::string text = header.text(label + channels);
    for (const std::string_view value : split_words(text, "/;")) values.emplace_back(trimmed(value));
  }
  return values;
}

std::optional<double> number_for(const HeaderFields& header, const std::string& label, std::size_t channel) {
  const std::vector<std::string> values = each_channel(header, label);
  return channel < values.size() ? to_number(values[channel]) : std::nullopt;
}

/// The rows of numbers from `lines` on. Real files often have one or two more than their headers state.
std::size_t rows_left(Lines lines) {
  std::size_t rows = 0;
  while (lines.skip_blank() && leading_number(lines.next())) ++rows;
  return rows;
}

std::vector<Channel> read(const FileContent& file) {
  constexpr double most_channels_described = 12;
  Lines lines(file.name, file.bytes);
  const HeaderFields header = read_header(lines);
  const std::vector<std::string> directions = each_channel(header, "orientacion ");
  const double columns = header.number("numero de canales").value_or(static_cast<double>(directions.size()));
  if (!(columns >= 1 && columns <= most_channels_described))
    lines.fail("the header gives no number of channels; the file is damaged, so download it again");
  std::vector<Channel> channels(static_cast<std::size_t>(columns));
  const std::size_t stated = stated_count(lines, number_for(header, "num. total de muestras, ", 0));
  const std::size_t rows = std::max(stated, rows_left(lines));
  const std::vector<double> values = read_last_samples(lines, rows, 10, channels.size());

  for (std::size_t c = 0; c < channels.size(); ++c) {
    Channel& channel = channels[c];
    if (directions.size() == channels.size()) channel.direction = directions[c];
    channel.values = column_of(values, c, channels.size());
    const auto rate = number_for(header, "vel. de muestreo, ", c);
    const auto step = number_for(header, "intervalo de muestreo, ", c);
    channel.dt = rate > 0 ? 1 / rate.value_or(1) : step;
    if (step && channel.dt && std::abs(*step / *channel.dt - 1) > 0.05)
      channel.dt.reset();  // the two disagree, so the user must say which holds
    channel.to_si = acceleration_scale(file, leading_unit(header.text("unidades de los datos")));
    channel.stated_peak = product_of(number_for(header, "acel. max.(gal), ", c), 0.01);
    if (!header.text("clave de la estacion").empty())
      for (const char* key : {"clave de la estacion", "fecha del sismo", "hora de la primera muestra"})
        extend_recording(channel, {header.text(key)});
    channel.metadata = {.event = event_name("", parse_header_time(header.text("fecha del sismo") + " " +
                                                                  header.text("hora epicentro"))),
                        .station = header.text("clave de la estacion"),
                        .magnitude = magnitude_in(header.text("magnitud"))};
    if (rows > stated)
      channel.notes.push_back(
          fmt::format("the header states {} samples, but there are {}; all are used", stated, rows));
  }
  return channels;
}

}  // namespace asa
}  // namespace

const Format asa_format{"asa", false, asa::recognises, asa::read};

}  // namespace eccentra
