#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "engine/models/model.hpp"
#include "engine/statistics/sample_set.hpp"

namespace eccentra {

/// Any stored variable, from results that must outlive this. There is a cell for each combination of the
/// selected values of some axes. Its samples are the selected records, at every value of the other axes.
class VariableSamples final : public SampleSet {
 public:
  /// @throws InputError if the variable was not stored, or an axis is unknown or named twice.
  VariableSamples(const Results& results, Selection selection, std::string variable,
                  const std::vector<std::string>& by);

  const Results& results() const override { return *results_; }
  const Selection& selection() const override { return selection_; }
  std::size_t cells() const override { return grid_.size(); }
  std::size_t size() const override;
  void visit(std::size_t first, std::size_t count, const VisitCells& visitor) const override;

  const std::string& variable() const { return variable_; }

  /// Whether it is a capacity from a search for collapse, and so only a lower bound unless it collapsed.
  bool is_capacity() const { return is_capacity_; }

  /// A point for each cell. Its axes are those of `by`, with their selected values in ascending order.
  const Grid& grid() const { return grid_; }

  /// Unless the outcome is sound, the value only says how far the analysis had come.
  using VisitAnalysis = std::function<void(std::size_t record, std::size_t cell, double value, Outcome)>;
  void for_each_analysis(std::size_t first, std::size_t count, const VisitAnalysis& visitor) const;

  /// How many of each cell's analyses ended in each Outcome.
  std::vector<std::array<std::size_t, 3>> outcomes() const;

 private:
  const Results* results_;
  Selection selection_;
  std::string variable_;
  std::optional<std::string> status_;
  Grid grid_;
  std::vector<std::size_t>
      strides_;             ///< Between the cells of neighbouring values of each axis; 0 if it is pooled.
  bool keeps_all_ = false;  ///< In a search for collapse, every outcome leaves a value that counts.
  bool is_capacity_ = false;
};

}  // namespace eccentra
