#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>

#include "engine/results/results.hpp"

namespace eccentra {

/// Streams a campaign's results into an HDF5 file. Equal results give equal bytes, however they are cut
/// into pieces, provided that the variables take their turns in the same order.
///
/// It writes the path it is given, replacing any file there: syncing, renaming and removing an unfinished
/// file are the caller's. One thread at a time may use it. Every member throws RunError if the file cannot
/// be written, after which the writer can only be destroyed.
class ResultsWriter {
 public:
  ResultsWriter(const std::filesystem::path& file, const ResultsHeader& header);
  ResultsWriter(const ResultsWriter&) = delete;
  ResultsWriter& operator=(const ResultsWriter&) = delete;
  ~ResultsWriter();

  /// Adds the next values of `header.variables[variable]`, in row-major order of (record, grid axes...).
  /// @throws RunError if one is NaN or infinite.
  void append(std::size_t variable, std::span<const double> values);

  /// Adds the next spectral displacements [m], in row-major order of (record, damping, period).
  void append_spectrum(std::span<const double> values);

  /// @throws RunError unless every value has been appended.
  void close();

 private:
  class File;
  std::unique_ptr<File> file_;
};

}  // namespace eccentra
