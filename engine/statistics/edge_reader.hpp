#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/mechanics/edge.hpp"
#include "engine/results/stored.hpp"

namespace eccentra {

/// Reads peaks as ratios to the response without torsion, from results that must outlive this.
class EdgeReader {
 public:
  /// @throws InputError if the results' model is unknown, their grid is not one that it could have, or they
  /// are of a search for collapse.
  /// @param variables  To read in place of the model's own.
  explicit EdgeReader(const Results& results, const std::optional<EdgeVariables>& variables = {});

  const std::shared_ptr<const Family>& family() const { return family_; }
  const EdgeVariables& variables() const { return variables_; }
  const std::string& variable(Edge edge) const {
    return edge == Edge::flexible ? variables_.flexible : variables_.stiff;
  }

  Section section(std::size_t offset) const { return family_->section(results_->header().grid, offset); }

  /// Whether the edge and the response without torsion were both stored.
  bool has(Edge edge) const;

  /// @throws InputError with the cure, unless they were.
  void require(Edge edge) const;

  /// Whether each analysis, or that without torsion, ended without an answer.
  std::vector<bool> lost(std::size_t record, std::size_t slice, std::span<const std::size_t> offsets) const;

  /// NaN for an analysis that is lost.
  /// @throws InputError if one of the systems does not move without torsion.
  std::vector<double> ratios(std::string_view variable, std::size_t record, std::size_t slice,
                             std::span<const std::size_t> offsets) const;

 private:
  const Results* results_;
  std::shared_ptr<const Family> family_;
  EdgeVariables variables_;
};

/// The peak of the uncoupled system, for use as a divisor.
/// @throws InputError unless it is positive.
double usable_spectral_displacement(double value, const RecordInfo& record);

}  // namespace eccentra
