#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "kernels/device/slice.hpp"

namespace eccentra {

/// Which slices have their rows in one stream's `systems` buffer, and where. Rows with an identity stay for
/// later batches. When a batch's new rows do not fit, all the old ones go, and the buffer grows if it may.
class ResidentRows {
 public:
  struct Placement {
    std::vector<std::size_t> offsets;  ///< [slice], in bytes
    /// The slices whose rows must be uploaded. They lie one after another, in this order.
    std::vector<std::size_t> missing;
  };

  /// @param limit  The buffer grows past this only as far as a single batch needs [bytes].
  explicit ResidentRows(std::size_t limit) : limit_(limit) {}

  /// Finds room for a batch. The caller must then give the buffer capacity() and upload the missing rows, or
  /// else drop this object. The capacity changes only when every row is missing.
  const Placement& place(std::span<const Slice> slices);

  std::size_t capacity() const { return capacity_; }  ///< [bytes]
  std::size_t limit() const { return limit_; }        ///< [bytes]

 private:
  /// Places the rows whether they fit or not, and returns where the last one ends [bytes].
  std::size_t append(std::span<const Slice> slices);

  std::size_t limit_;
  std::size_t capacity_ = 0;
  std::size_t used_ = 0;                                    ///< By rows that stay [bytes].
  std::unordered_map<std::uint64_t, std::size_t> offsets_;  ///< By identity and precision.
  Placement placement_;
};

}  // namespace eccentra
