#pragma once

#include <array>
#include <string>
#include <vector>

#include "engine/results/stored.hpp"
#include "engine/statistics/sample_set.hpp"

namespace eccentra {

/// What is made of a variable before any statistic is taken.
struct VariableReading {
  bool relative = false;  ///< It is divided by the symmetric building's counterpart, analysis by analysis.
  /// Under each record it is taken at the most severe of the selected angles, and so is that counterpart.
  bool critical = false;
};

/// Any stored variable, from results that must outlive this. There is a cell for each combination of the
/// selected values of some axes. Its samples are the selected records, at every value of the other axes.
class VariableSamples final : public SampleSet {
 public:
  /// @throws InputError if the variable was not stored, an axis is unknown or named twice, or the reading
  /// does not suit the results.
  VariableSamples(const Results& results, Selection selection, const std::string& variable,
                  const std::vector<std::string>& by, VariableReading reading = {});

  const Results& results() const override { return *results_; }
  const Selection& selection() const override { return selection_; }
  std::size_t cells() const override { return grid_.size(); }
  std::size_t size() const override;
  void visit(std::size_t first, std::size_t count, const VisitCells& visitor) const override;

  const std::string& variable() const { return variable_.quantity.name; }

  /// Whether it is a collapse intensity, and so only a lower bound unless the building collapsed.
  bool is_censored() const {
    return !reading_.relative && variable_.otherwise == Variable::Otherwise::lower_bound;
  }

  /// A point for each cell. Its axes are those of `by`, with their selected values in ascending order.
  const Grid& grid() const { return grid_; }

  struct Analysed {
    double value = 0;  ///< NaN if it is lost.
    Outcome outcome = Outcome::sound;
    double angle = 0;  ///< The critical one, under that reading.
  };
  using VisitAnalysis = std::function<void(std::size_t record, std::size_t cell, const Analysed&)>;
  void for_each_analysis(std::size_t first, std::size_t count, const VisitAnalysis& visitor) const;

  /// How many of each cell's analyses ended in each Outcome.
  std::vector<std::array<std::size_t, 3>> outcomes() const;

 private:
  /// Of the systems at some offsets in a slice.
  std::vector<Analysed> read(const Variable& variable, std::size_t record, std::size_t slice,
                             std::vector<std::size_t> offsets) const;
  void divide(std::vector<Analysed>& found, std::size_t record, std::size_t slice,
              const std::vector<std::size_t>& offsets) const;

  const Results* results_;
  Selection selection_;
  Variable variable_;
  VariableReading reading_;
  Variable reference_;
  /// Each angle that is searched, with the distance of its systems from those of the first, modulo 2^64.
  std::vector<std::pair<double, std::size_t>> angles_{{0, 0}};
  Grid grid_;
  /// Between the cells of neighbouring values of each axis; 0 if it is pooled.
  std::vector<std::size_t> strides_;
};

/// The axes that are kept apart unless the user says otherwise: all but the periods and the random draws, as
/// for the edges, and any angle that is searched.
/// @param by  The user's: axes with commas between, or "none".
std::vector<std::string> axes_kept_apart(const std::optional<std::string>& by, const Grid& grid,
                                         VariableReading reading);

}  // namespace eccentra
