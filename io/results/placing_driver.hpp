#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <optional>
#include <vector>

#include "io/output/posix_file.hpp"
#include "io/results/hdf5.hpp"

namespace eccentra::hdf5 {

/// A file driver with which HDF5 builds its structure around chunks that are in the file already. The library
/// has no call for that: it chooses a chunk's address itself, and writes the chunk.
///
/// The library is never told of a failed write, since it cannot close a file after one. Ask the driver
/// instead.
class PlacingDriver {
 public:
  /// @param free_from  All but the superblock goes at or after this offset.
  PlacingDriver(const std::filesystem::path& path, std::uint64_t free_from);

  /// For H5Fcreate, which then leaves the file's content alone. The driver must outlive the file's handle.
  Handle access();

  /// Enters a chunk in a dataset's index.
  /// @param start  Its first element's coordinates.
  void place_chunk(hid_t dataset, const Shape& start, std::uint64_t address, std::size_t bytes);

  /// @throws RunError if any read or write has failed.
  void check() const;

 private:
  struct Callbacks;

  PosixFile file_;
  std::uint64_t free_from_;
  std::uint64_t end_ = 0;  ///< Of the space that the library has taken.
  std::optional<std::uint64_t> placing_;
  std::vector<std::byte> stand_in_;
  std::exception_ptr failure_;
};

}  // namespace eccentra::hdf5
