#pragma once

// What a verdict judged of a set of results, and what it left out and why.

#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/mechanics/geometry.hpp"
#include "engine/provisions/provision.hpp"
#include "engine/statistics/samples.hpp"

namespace eccentra {

enum class Omission {
  not_selected,
  unusual_frequency_ratio,  ///< Not selected, and outside the range that is selected by default.
  symmetric,                ///< Nothing is off centre, so there is no torsion to judge.
  out_of_range,             ///< Of the provision.
  not_shaken,
  not_asked,  ///< A formula is for the shaking along y.
  undecided   ///< It was asked for, and the results cannot answer. The verdict is then never safe.
};

struct Tally {
  std::size_t judged = 0;
  std::map<Omission, std::size_t> left_out;  ///< No count is 0.

  void leave_out(Omission why, std::size_t count = 1);

  /// Counts one that was asked for: as judged if it fails or is wholly known, and otherwise as undecided.
  /// @return Whether it is not safe.
  bool settle(bool fails, bool known);

  std::size_t count(Omission why) const;
  std::size_t total() const;
};

struct Coverage {
  Tally buildings;
  Tally directions;
  Tally records;
  /// The axes along which one building counts several times, since a verdict does not pool them.
  std::vector<std::string> repeats;
};

/// With no building yet judged, and with every direction that is shaken.
/// @param pooled  Whether the values of an axis are samples of one building, or are judged in other verdicts.
/// Random draws always are.
Coverage start_coverage(const ResultsHeader& header, const Selection& selection,
                        const std::function<bool(std::size_t axis, Role)>& pooled);

/// Whether the ground moves along x, and along y, in the case that the samples have chosen.
std::array<bool, 2> shaken_directions(const Samples& samples);

/// Whether the building of a cell has its mass, its stiffness and its strength so placed that its shaking
/// cannot twist it.
/// @param alongside  It must be so under these designs too.
bool is_symmetric(const Samples& samples, std::size_t cell, std::span<const Design> alongside = {});

/// Whether its plan twists it, with no accidental cause.
bool is_eccentric(const Samples& samples, std::size_t cell);

/// Whether its analyses hold a cause of accidental torsion.
bool has_accidental_cause(const Samples& samples, std::size_t cell);

/// What the analyses that ended without an answer mean for a building, from the least to the most grave.
/// Where the symmetric building collapses, no other can do worse.
enum class Fate {
  sound,
  open,      ///< Its analysis, or the symmetric building's, did not converge.
  collapses  ///< Under some record at some period, where the symmetric building stands.
};

/// Of each cell.
/// @param statuses  The building's own, and then those of the symmetric buildings. Empty if analyses cannot
/// fail.
std::vector<Fate> cell_fates(const Samples& samples, const std::vector<std::string>& statuses);

/// The mean and the largest total strength of some buildings, over the symmetric building's.
struct Strengths {
  std::size_t buildings = 0;
  double sum = 0;
  double largest = NAN;

  void add(double strength);
  double mean() const { return sum / static_cast<double>(buildings); }
};

/// What a design costs. Only the second compares with that of a design which has another range.
struct Cost {
  Strengths judged;
  Strengths selected;
};

}  // namespace eccentra
