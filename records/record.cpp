#include "records/record.hpp"

#include <array>
#include <span>

#include "records/signal/series.hpp"
#include "support/checksum.hpp"

namespace eccentra {

std::string name_of(Orientation orientation) {
  return std::array{"unknown", "horizontal", "vertical"}.at(static_cast<std::size_t>(orientation));
}

RecordInfo describe(const Record& record) {
  const std::uint64_t step_checksum = checksum(std::as_bytes(std::span(&record.dt, 1)));
  return {.name = record.name,
          .source = record.source,
          .group = record.group,
          .processing = record.processing,
          .synthetic = record.synthetic,
          .checksum = checksum(std::as_bytes(std::span(record.acceleration)), step_checksum),
          .dt = record.dt,
          .samples = record.acceleration.size(),
          .pga = peak_of(record.acceleration),
          .metadata = record.metadata};
}

}  // namespace eccentra
