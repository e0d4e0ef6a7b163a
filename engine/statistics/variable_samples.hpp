#pragma once

#include <array>
#include <string>
#include <vector>

#include "engine/results/stored.hpp"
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

  const std::string& variable() const { return variable_.quantity.name; }

  /// Whether it is a collapse intensity, and so only a lower bound unless the building collapsed.
  bool is_censored() const { return variable_.otherwise == Variable::Otherwise::lower_bound; }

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
  Variable variable_;
  Grid grid_;
  /// Between the cells of neighbouring values of each axis; 0 if it is pooled.
  std::vector<std::size_t> strides_;
};

}  // namespace eccentra
