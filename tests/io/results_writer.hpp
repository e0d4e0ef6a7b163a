#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <vector>

#include "io/output/posix_file.hpp"
#include "io/results/results_layout.hpp"

namespace eccentra {

/// Makes a results file from values that come in their order, not from a run's blocks. Equal results give
/// equal bytes, however they are cut into pieces.
///
/// It writes the path it is given, replacing any file there: syncing, renaming and removing an unfinished
/// file are the caller's. One thread at a time may use it. Every member throws RunError if the file cannot
/// be written, after which the writer can only be destroyed.
class ResultsWriter {
 public:
  ResultsWriter(const std::filesystem::path& file, const ResultsHeader& header);

  /// Adds the next values of `header.variables[variable]`, in row-major order of (record, grid axes...).
  /// @throws RunError if one is NaN or infinite.
  void append(std::size_t variable, std::span<const double> values) {
    add(variables_.at(variable), variable, values);
  }

  /// Adds the next spectral displacements [m], in row-major order of (record, damping, period).
  void append_spectrum(std::span<const double> values) { add(spectrum_, 0, values); }

  /// @throws RunError unless every value has been appended.
  void close();

 private:
  struct Array {
    std::string name;
    bool spectrum = false;
    std::size_t size = 0;
    std::size_t received = 0;
    std::size_t block = 0;  ///< That of the pending values, or one before it.
    std::vector<double> pending;
  };

  void add(Array& array, std::size_t variable, std::span<const double> values);

  ResultsHeader header_;
  ResultsLayout layout_;
  PosixFile file_;
  std::vector<Array> variables_;
  Array spectrum_;
};

}  // namespace eccentra
