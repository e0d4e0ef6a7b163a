#include "records/record.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "support/checksum.hpp"

namespace eccentra {

RecordInfo describe(const Record& record) {
  double pga = 0;
  for (const double sample : record.acceleration) pga = std::max(pga, std::abs(sample));
  const std::uint64_t step_checksum = checksum(std::as_bytes(std::span(&record.dt, 1)));
  return {.name = record.name,
          .source = record.source,
          .group = record.group,
          .processing = record.processing,
          .synthetic = record.synthetic,
          .checksum = checksum(std::as_bytes(std::span(record.acceleration)), step_checksum),
          .dt = record.dt,
          .samples = record.acceleration.size(),
          .pga = pga};
}

}  // namespace eccentra
