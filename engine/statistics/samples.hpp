#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/released/model.hpp"
#include "engine/statistics/edge_reader.hpp"
#include "engine/statistics/sample_set.hpp"

namespace eccentra {

/// The selected values of a model's axes other than the eccentricity and the frequency ratio: its aspect
/// ratios, angles, storeys and so on, but not its random draws. A case is one value of each, numbered in
/// row-major order. Samples are never pooled across cases; the disc has just one.
struct Cases {
  Grid grid;

  std::size_t size() const { return grid.size(); }

  /// The number of consecutive cases that are storeys of one structure.
  std::size_t storeys() const { return grid.axes.empty() ? 1 : grid.storeys(); }

  /// "storeys 12, level 0.5": the values of those axes that have several.
  std::string text(std::size_t index, bool with_storey = true) const;
};

enum class Pooling {
  pooled,      ///< Each pair of a record and a period is one sample, in each random draw.
  per_record,  ///< Each record's mean over the periods and the draws is one sample.
};

/// "pooled" or "per-record".
std::string name_of(Pooling pooling);
/// @throws InputError naming the nearest spelling.
Pooling parse_pooling(std::string_view name);

enum class Measure { effective_eccentricity, displacement_ratio };

/// The buildings that statistics are given for. Cells are numbered [eccentricity][frequency ratio].
struct Plane {
  std::vector<double> eccentricity;     ///< e_r, ascending.
  std::vector<double> frequency_ratio;  ///< R_f, ascending.

  std::size_t rows() const { return eccentricity.size(); }
  std::size_t columns() const { return frequency_ratio.size(); }
  std::size_t cells() const { return rows() * columns(); }
  double eccentricity_at(std::size_t cell) const { return eccentricity[cell / columns()]; }
  double frequency_ratio_at(std::size_t cell) const { return frequency_ratio[cell % columns()]; }
  /// A symmetric building (e_r = 0) has no coupling, and every curve passes through it.
  std::size_t first_eccentric_row() const { return eccentricity.front() > 0 ? 0 : 1; }
};

/// The range of R_f in real buildings.
inline constexpr Interval usual_frequency_ratios{0.6, 2.0};

/// Adds that range to a filter that does not mention R_f.
Filter with_usual_frequency_ratios(Filter filter);

/// The selection within that range. A search for collapse keeps every R_f, since the range would hide its
/// weakest buildings.
Selection select_for_statistics(const ResultsHeader& header, const Filter& filter);

struct SampleKind {
  Edge edge = Edge::flexible;
  Pooling pooling = Pooling::pooled;
  Measure measure = Measure::effective_eccentricity;
  std::optional<EdgeVariables> variables;  ///< To read in place of the model's own.
};

/// The samples of one edge's response at one damping ratio, streamed from results that must outlive this.
class Samples final : public SampleSet {
 public:
  /// @throws InputError if the model has no effective eccentricity, or the edge was not stored.
  Samples(const Results& results, Selection selection, SampleKind kind);

  const Results& results() const override { return *results_; }
  const Family& family() const { return *reader_.family(); }
  const Model& model() const { return *model_; }  ///< The family, through the released interface.
  const Selection& selection() const override { return selection_; }
  const SampleKind& kind() const { return kind_; }
  const Plane& plane() const { return plane_; }
  const Cases& cases() const { return cases_; }
  double damping() const;
  std::vector<double> periods() const;
  std::size_t cells() const override { return plane_.cells(); }
  std::size_t size() const override;
  std::size_t draws() const { return draws_.size(); }

  /// The same, for some of the periods, given as positions in periods().
  Samples at_periods(std::size_t first, std::size_t count) const;

  /// The same, with every cell in one case, or each in its own. Until one of these has chosen, cells can be
  /// visited only if there is a single case.
  Samples in_case(std::size_t index) const { return in_cases({index}); }
  Samples in_cases(std::vector<std::size_t> of_each_cell) const;

  Section section(std::size_t cell) const { return reader_.section(slice_offset(cell)); }

  /// Receives a record's position in the header, and one sample's value in each cell. That is NaN where the
  /// analysis is lost. A mean over the periods is over those that are not.
  using Visit = std::function<void(std::size_t record, std::span<const double> values)>;

  /// Visits every sample of cells [first, first + count), record by record.
  void for_each(std::size_t first, std::size_t count, const Visit& visit) const;
  void visit(std::size_t first, std::size_t count, const VisitCells& visitor) const override {
    for_each(first, count, [&](std::size_t record, auto values) { visitor(record, first, values); });
  }

  /// A variable in each cell as it is stored, for positions in the header.
  std::vector<double> stored(std::string_view variable, std::size_t record, std::size_t period,
                             std::size_t draw = 0) const;

  /// A cell's place among the systems that share a damping and a period.
  std::size_t slice_offset(std::size_t cell, std::size_t draw = 0) const;

 private:
  const Results* results_;
  Selection selection_;
  SampleKind kind_;
  std::size_t row_axis_;
  std::size_t column_axis_;
  Plane plane_;
  EdgeReader reader_;
  std::shared_ptr<const Model> model_;
  std::vector<std::size_t> draws_;  ///< The index of some system in each draw.
  std::vector<std::size_t> case_axes_;
  Cases cases_;
  std::vector<std::size_t> chosen_;  ///< The case of each cell, or one for them all.
};

}  // namespace eccentra
