// Binary SAC: a header of 632 bytes in either byte order, then samples in single precision.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "records/formats/blocks.hpp"
#include "records/formats/calendar.hpp"
#include "records/formats/formats.hpp"
#include "records/formats/seed_channel.hpp"
#include "records/header/earthquake.hpp"
#include "records/signal/sampling.hpp"
#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"

namespace eccentra {
namespace {
namespace sac {

// The byte at which each field starts, under its name in the SAC manual.
namespace at {
constexpr std::size_t delta = 0, b = 20, o = 28, mag = 156, dist = 200, cmpaz = 228, cmpinc = 232,
                      nzyear = 280, nzjday = 284, nzhour = 288, nzmin = 292, nzsec = 296, nzmsec = 300,
                      nvhdr = 304, npts = 316, iftype = 340, idep = 344, leven = 420, kstnm = 440,
                      kevnm = 448, khole = 464, kcmpnm = 600, knetwk = 608, data = 632;
}

constexpr int unknown = -12345;
constexpr std::size_t footer_bytes = 22 * sizeof(double);  // in version 7

struct Fields {
  std::string_view bytes;
  bool swapped = false;

  template <class Value>
  Value raw(std::size_t start) const {
    std::array<char, sizeof(Value)> word{};
    bytes.copy(word.data(), word.size(), start);
    if (swapped) std::reverse(word.begin(), word.end());
    return std::bit_cast<Value>(word);
  }

  template <class Value>
  std::optional<double> known(std::size_t start) const {
    const double value = raw<Value>(start);
    return value == unknown || !std::isfinite(value) ? std::nullopt : std::optional(value);
  }

  std::optional<double> integer(std::size_t start) const { return known<std::int32_t>(start); }
  std::optional<double> real(std::size_t start) const { return known<float>(start); }
  bool has_version() const { return integer(at::nvhdr) == 6 || integer(at::nvhdr) == 7; }

  std::string text(std::size_t start, std::size_t width = 8) const {
    const std::string_view field = bytes.substr(start, width);
    const std::string_view word = trimmed(field.substr(0, field.find('\0')));
    return word.starts_with("-12345") || word == "--" ? "" : printable(word);
  }

  std::vector<double> series(std::size_t start, std::size_t count) const {
    std::vector<double> values(count);
    for (std::size_t i = 0; i < count; ++i) values[i] = raw<float>(start + i * sizeof(float));
    return values;
  }
};

bool recognises(std::string_view head) {
  if (head.size() < at::nvhdr + 4) return false;
  const Fields fields{head, !Fields{head}.has_version()};
  const double even = head.size() < at::leven + 4 ? 1 : fields.integer(at::leven).value_or(1);
  return fields.has_version() && fields.integer(at::nzhour).value_or(0) <= 24 &&
         (even == 0 || std::abs(even) == 1) && fields.integer(at::iftype) != 0;
}

void check_quantity(const FileContent& file, const Fields& fields) {
  const double type = fields.integer(at::iftype).value_or(1);
  if (type != 1) refuse_quantity(file, type == 2 || type == 3 ? "a spectrum" : "general x-y data");
  if (fields.integer(at::idep) == 6) refuse_quantity(file, "displacement");
  if (fields.integer(at::idep) == 7) refuse_quantity(file, "velocity");
}

void read_data(Channel& channel, const FileContent& file, const Fields& fields) {
  const Lines place(file.name, "");
  const std::size_t count = stated_count(place, fields.integer(at::npts));
  const bool even = fields.integer(at::leven) != 0;
  const std::size_t overhead = at::data + (fields.integer(at::nvhdr) == 7 ? footer_bytes : 0);
  const std::size_t room = file.bytes.size() - std::min(file.bytes.size(), overhead);
  expect_count(place, static_cast<double>(count), room / sizeof(float) / (even ? 1 : 2));
  channel.values = fields.series(at::data, count);
  if (!even) channel.times = fields.series(at::data + count * sizeof(float), count);
  if (!std::ranges::all_of(channel.times, [](double time) { return std::isfinite(time); }))
    place.fail("a time is NaN or infinite; repair or replace the file");
  if (const auto step = fields.real(at::delta); step && even)
    channel.dt = intended_step(*step, 0x1p-22 * *step);
}

void read_metadata(Channel& channel, const Fields& fields) {
  const auto offset = fields.real(at::o);
  // An origin at 0 may be a field that was never filled in, so it needs a magnitude beside it.
  const bool timed = channel.start && offset && (offset != 0 || fields.real(at::mag).value_or(0) > 0);
  const auto origin =
      timed ? std::optional(*channel.start - fields.real(at::b).value_or(0) + *offset + 0.01) : std::nullopt;
  channel.metadata.event = event_name(fields.text(at::kevnm, 16), origin);
  if (const auto magnitude = fields.real(at::mag))
    channel.metadata.magnitude = round_to_digits(*magnitude, 6);
  if (const auto distance = fields.real(at::dist); distance && *distance > 0)
    channel.metadata.distance = round_to_digits(*distance, 6);
}

std::vector<Channel> read(const FileContent& file) {
  if (file.bytes.size() < at::data)
    throw InputError(file.name, "the file ends inside its header, so it is truncated; download it again");
  const Fields fields{file.bytes, !Fields{file.bytes}.has_version()};
  check_quantity(file, fields);
  const SeedName name{fields.text(at::knetwk), fields.text(at::kstnm), fields.text(at::khole),
                      fields.text(at::kcmpnm)};
  Channel channel = seed_channel(name);
  read_data(channel, file, fields);
  channel.start =
      ordinal_time(fields.integer(at::nzyear), fields.integer(at::nzjday), fields.integer(at::nzhour),
                   fields.integer(at::nzmin),
                   fields.integer(at::nzsec).value_or(0) + fields.integer(at::nzmsec).value_or(0) / 1000 +
                       fields.real(at::b).value_or(0));
  read_metadata(channel, fields);
  if (const auto from_up = fields.real(at::cmpinc); from_up && !is_direction(name.channel))
    channel.orientation = orientation_of_dip(*from_up - 90);
  // A header that was never filled in may hold 0 for every channel.
  if (const auto azimuth = fields.real(at::cmpaz);
      azimuth && fields.real(at::cmpinc) == 90 && !azimuth_of(name.channel))
    channel.azimuth = azimuth;
  // SAC's own unit, nm/s^2, is seldom the true one, so only counts can be scaled unaided.
  if (const auto other = calibrate(channel, name, file, all_whole(channel.values) && !file.options.units))
    refuse_quantity(file, *other);
  return only(std::move(channel));
}

}  // namespace sac
}  // namespace

const Format sac_format{"sac", true, sac::recognises, sac::read};

}  // namespace eccentra
