#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/results/stored.hpp"
#include "engine/statistics/fragility.hpp"

namespace eccentra {

/// A fragility is over all the motions of a building. A verdict on a design judges each apart.
enum class Motions { pooled, apart };

/// Reads a search for collapse building by building, from results that must outlive this. A building's
/// motions are the selected records, each in every random draw, and at every selected value of the axes of
/// the motion if those are pooled.
class CollapseReader {
 public:
  /// @throws InputError unless the results are of a search for collapse, and hold its collapse intensities.
  CollapseReader(const Results& results, Selection selection, Motions motions = Motions::pooled);

  const Results& results() const { return *results_; }
  const Selection& selection() const { return selection_; }
  const Family& family() const { return *family_; }
  const CollapseMeasures& measures() const { return family_->about().collapse.value(); }

  /// A point for each building. It has the selected values of every axis but a place and those that are
  /// pooled.
  const Grid& buildings() const { return buildings_; }

  /// [degrees]
  const std::vector<double>& angles() const { return angles_; }
  std::size_t motions() const { return selection_.records.size() * turns_.size(); }

  /// A building's index in the results' grid, in its first motion.
  std::size_t system(std::size_t building) const { return systems_.at(building); }

  /// A variable of buildings [first, first + count), which share a damping and a period: [building][motion].
  /// It is NaN if the variable was not stored.
  std::vector<std::vector<double>> values(const std::string& variable, std::size_t first,
                                          std::size_t count) const;

  /// The same for their own collapse intensities, or the symmetric building's.
  std::vector<std::vector<CollapseIntensity>> intensities(const CollapseMeasures::Capacity& which,
                                                          std::size_t first, std::size_t count) const;

 private:
  const Results* results_;
  Selection selection_;
  std::shared_ptr<const Family> family_;
  Grid buildings_;
  std::vector<double> angles_{0};
  std::vector<std::size_t> systems_;
  /// From a building's index to that of each motion under one record, modulo 2^64.
  std::vector<std::size_t> turns_;
};

}  // namespace eccentra
