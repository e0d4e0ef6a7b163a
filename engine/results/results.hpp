#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "engine/models/grid.hpp"
#include "kernels/settings.hpp"
#include "records/record.hpp"
#include "support/options.hpp"

namespace eccentra {

/// What a campaign's results say of themselves.
struct ResultsHeader {
  std::string model;  ///< The model's kind.
  Grid grid;
  std::vector<Quantity> variables;  ///< Each has the dimensions (record, grid axes...).
  std::vector<RecordInfo> records;
  SolverSettings solver;
  std::string campaign_text;
  std::string campaign_path;  ///< Absolute; empty if the campaign came from no file.
  std::string backend;
  std::string program_version;
  ModelOptions model_options;
  bool stored_in_single = false;  ///< The variables are rounded to single precision.
  /// The most systems in a block of the run that writes them. It is not read back from a results file.
  std::size_t block_systems = 0;

  bool operator==(const ResultsHeader&) const = default;
};

bool has_variable(const ResultsHeader& header, std::string_view variable);

/// The cause and the cure, for an error about a variable that the results lack.
std::string missing_variable(const ResultsHeader& header, std::string_view variable);

/// The peaks of a finished campaign, read a part at a time.
class Results {
 public:
  virtual ~Results() = default;

  virtual const ResultsHeader& header() const = 0;

  /// One variable of systems [first, first + count) of the grid under one record.
  /// @throws InputError if the variable was not kept or the data is damaged.
  virtual std::vector<double> read(std::string_view variable, std::size_t record, std::size_t first,
                                   std::size_t count) const = 0;

  /// The peak of the uncoupled system under one record: [damping][period], in metres.
  virtual std::vector<double> spectral_displacement(std::size_t record) const = 0;
};

}  // namespace eccentra
