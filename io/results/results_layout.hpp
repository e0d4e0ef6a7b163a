#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/campaign/block_plan.hpp"

namespace eccentra {

using Bytes = std::vector<std::byte>;

/// Where the values of a results file lie, which follows from the campaign alone. Each block has an extent:
/// its chunk of every variable in turn, as HDF5 stores it, padded to whole pages so that no two machines ever
/// write to one page. The file's first page, and all that follows the last extent, are left for HDF5's
/// structure.
class ResultsLayout {
 public:
  static constexpr std::size_t page_bytes = 4096;

  explicit ResultsLayout(const ResultsHeader& header);

  const BlockPlan& plan() const { return plan_; }

  std::uint64_t offset(std::size_t block) const;
  std::uint64_t end() const { return offset(plan_.size()); }
  std::size_t extent_bytes(bool spectrum) const;

  /// With its checksum.
  std::size_t chunk_bytes(bool spectrum) const;

  /// Makes a block's extent in `bytes`.
  /// @return Its seal: a hash of its chunks' checksums.
  /// @throws RunError if a value is NaN or infinite.
  std::uint64_t encode(const BlockResult& result, Bytes& bytes) const;

  /// Makes one chunk of a block in `chunk`, which has chunk_bytes().
  /// @return Its checksum.
  std::uint32_t encode_chunk(const Block& block, std::size_t variable, std::span<const double> values,
                             std::span<std::byte> chunk) const;

  /// The seal of an extent; nothing if a chunk fails its checksum.
  std::optional<std::uint64_t> seal_of(bool spectrum, std::span<const std::byte> extent) const;

 private:
  std::size_t chunks(bool spectrum) const { return spectrum ? 1 : names_.size(); }
  bool is_single(bool spectrum) const { return single_ && !spectrum; }

  BlockPlan plan_;
  std::vector<std::string> names_;
  bool single_;
};

}  // namespace eccentra
