#pragma once

// Everything that a report shows for one damping ratio.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/design/check.hpp"
#include "engine/results/analysis.hpp"

namespace eccentra {

/// A map of more cells than this along an axis is shown in blocks.
inline constexpr std::size_t most_map_cells = 45;

/// The accidental eccentricity that the paper's Fig. 8 adds to the demand, in widths.
inline constexpr double published_accidental = 0.05;

/// That, or nothing if the analyses hold such causes themselves.
inline double added_accidental(const Basis& basis) {
  return has_accidental_causes(basis) ? 0 : published_accidental;
}

struct PlaneMap {
  Plane plane;
  std::vector<double> values;
};

/// Merges neighbouring cells until neither axis is longer than `most_map_cells`. A block lies at the middle
/// of its cells and takes their largest value, so that nothing severe is hidden.
PlaneMap coarsened(const Plane& plane, const std::vector<double>& values);

/// The positions of the values nearest to some wanted ones, each once.
std::vector<std::size_t> nearest_positions(const std::vector<double>& values,
                                           const std::vector<double>& wanted);

/// The rows of a plane that figures single out: those nearest to e_r = 0.05, 0.1, 0.2 and 0.4.
std::vector<std::size_t> featured_rows(const Plane& plane);

/// A provision on one edge. The verdicts keep no map and no regions; `map` stands for them.
struct JudgedProvision {
  Provision provision;
  CoveredVerdict plain;            ///< As `check` judges it by default.
  CoveredVerdict with_accidental;  ///< With the provision's own, and added_accidental() on the demand.
  PlaneMap map;                    ///< The displacement ratio of `plain`.
};

struct StiffEdgeStudy {
  Plane plane;
  Envelope envelope;
  std::vector<double> envelope_ratio;  ///< The edge's displacement there, over that without torsion.
  Summary featured;                    ///< Of the featured rows only.
  std::vector<JudgedProvision> provisions;
};

struct PeriodBand {
  Interval periods;
  Envelope envelope;
};

/// One record, to be drawn over the statistics.
struct Overlay {
  std::string name;
  std::vector<double> mean;      ///< Its e_e in each cell, averaged over the periods.
  std::vector<double> spectrum;  ///< Pseudo-acceleration [g] at each period.
};

/// Pseudo-acceleration [g] at each period.
struct SuiteSpectra {
  std::vector<std::pair<std::string, std::vector<double>>> records;  ///< At most 60, evenly spread.
  std::vector<double> mean;                                          ///< Of all.
  std::vector<double> sigma;                                         ///< NaN with one record.
};

struct Study {
  Fit fit;  ///< Of the flexible edge, as far as possible.
  std::vector<JudgedProvision> provisions;
  std::optional<StiffEdgeStudy> stiff;  ///< Absent if that edge was not stored.
  std::vector<PeriodBand> bands;        ///< Of T up to 0.5 s, up to 1 s, and beyond, where there are samples.
  std::optional<Overlay> overlay;
  SuiteSpectra spectra;
};

struct StudySettings {
  Pooling pooling = Pooling::pooled;
  FitSettings fit;
  std::optional<std::size_t> overlay;  ///< A record's position in the header.
  std::vector<Provision> provisions;
  double allowance = 0;    ///< For the verdict on a yielding campaign's own design.
  LoadRecord load_record;  ///< The same.
};

/// The first record whose name holds "El Centro", however it is spaced.
std::optional<std::size_t> find_el_centro(const std::vector<RecordInfo>& records);

/// The one record that `name` matches; El Centro, if there is no name; and no record for "none".
/// @throws InputError as find_one_record() does.
std::optional<std::size_t> choose_overlay(const std::vector<RecordInfo>& records,
                                          const std::optional<std::string>& name);

/// @param selection  With one damping ratio.
Study make_study(const Results& results, const Selection& selection, const StudySettings& settings);

}  // namespace eccentra
