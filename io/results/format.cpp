#include "io/results/format.hpp"

#include <algorithm>
#include <fstream>
#include <vector>

#include "support/checksum.hpp"

namespace eccentra::results_format {

hdf5::Shape variable_shape(const ResultsHeader& header) {
  hdf5::Shape shape{header.records.size()};
  for (const Axis& axis : header.grid.axes) shape.push_back(axis.values.size());
  return shape;
}

hdf5::Shape spectrum_shape(const ResultsHeader& header) {
  return {header.records.size(), header.grid.dampings().size(), header.grid.periods().size()};
}

std::uint64_t text_checksum(const std::filesystem::path& file, std::uint64_t begin, std::uint64_t end,
                            const std::string& campaign_text) {
  constexpr std::uint64_t piece = 65'536;
  std::uint64_t sum = checksum(std::as_bytes(std::span(campaign_text)));
  std::ifstream stream(file, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(begin));
  std::vector<char> bytes;
  for (std::uint64_t at = begin; at < end; at += piece) {
    bytes.resize(std::min(piece, end - at));
    if (!stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size())))
      throw hdf5::Failure("the records' names cannot be read");
    sum = checksum(std::as_bytes(std::span(bytes)), sum);
  }
  return sum;
}

}  // namespace eccentra::results_format
