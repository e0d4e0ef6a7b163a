#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/results/stored.hpp"
#include "engine/statistics/fragility.hpp"

namespace eccentra {

/// A fragility is over all the motions of a building. A verdict on a design judges each angle apart.
enum class Angles { pooled, apart };

/// Reads a search for collapse building by building, from results that must outlive this. A building's
/// motions are the selected records, each at every selected angle if those are pooled.
class CapacityReader {
 public:
  /// @throws InputError unless the results are of a search for collapse, and hold its capacities.
  CapacityReader(const Results& results, Selection selection, Angles angles = Angles::pooled);

  const Results& results() const { return *results_; }
  const Selection& selection() const { return selection_; }
  const Model& model() const { return *model_; }
  const CollapseMeasures& measures() const { return measures_; }

  /// A point for each building. It has the selected values of every axis but the storey and a pooled angle.
  const Grid& buildings() const { return buildings_; }

  /// [degrees]
  const std::vector<double>& angles() const { return angles_; }
  std::size_t motions() const { return selection_.records.size() * turns_.size(); }

  /// A building's index in the results' grid, at the first angle.
  std::size_t system(std::size_t building) const { return systems_.at(building); }

  /// A variable of buildings [first, first + count), which share a damping and a period: [building][motion].
  /// It is NaN if the variable was not stored.
  std::vector<std::vector<double>> values(const std::string& variable, std::size_t first,
                                          std::size_t count) const;

  /// The same for their own capacities, or the symmetric building's.
  std::vector<std::vector<MotionCapacity>> capacities(const CollapseMeasures::Capacity& which,
                                                      std::size_t first, std::size_t count) const;

 private:
  const Results* results_;
  Selection selection_;
  std::shared_ptr<const Model> model_;
  CollapseMeasures measures_;
  Grid buildings_;
  std::vector<double> angles_{0};
  std::vector<std::size_t> systems_;
  std::vector<std::size_t> turns_{0};  ///< From a building's index to that at each angle, modulo 2^64.
};

/// @throws InputError if the results hold a capacity without the status that says whether it is censored.
void require_statuses(const ResultsHeader& header, const CollapseMeasures& measures);

}  // namespace eccentra
