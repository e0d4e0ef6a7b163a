#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/mechanics/section.hpp"
#include "engine/mechanics/time_history.hpp"
#include "engine/models/grid.hpp"
#include "engine/provisions/provision.hpp"
#include "kernels/elastic/modal_batch.hpp"
#include "kernels/inelastic/system.hpp"
#include "kernels/settings.hpp"
#include "records/record_set.hpp"
#include "records/signal/oscillator.hpp"
#include "support/errors.hpp"
#include "support/options.hpp"

namespace eccentra {

/// What a campaign says of its model, beyond the kind.
struct ModelSetup {
  ModelOptions options;
  std::vector<std::string> axes;  ///< The names under [grid], which decide the optional axes in use.
};

/// One of a model's own axes.
struct AxisRule {
  Quantity quantity;
  std::optional<double> fallback;  ///< If there is one, the axis may be left out of a grid.
};

/// Yielding systems of one shape: the last two functions of a Workload.
struct YieldingPart {
  std::function<InelasticBatch(const Components&, const SolverSettings&)> systems;
  std::function<void(std::span<const InelasticResponse>, std::span<double> values)> add_responses;
};

/// What the kernels must solve for a run of grid points. It serves many records, so its functions may be
/// called many times, and from several threads at once.
struct Workload {
  std::vector<ModalBatch> batches;  ///< Their shapes may differ.
  /// Turns each batch's peaks into the values to store, as [variable][point].
  std::function<std::vector<double>(std::span<const std::vector<double>> peaks)> values;

  /// Set if some systems yield. Their strengths depend on the record.
  std::function<InelasticBatch(const Components&, const SolverSettings&)> yielding;
  /// Puts their responses among the values.
  std::function<void(std::span<const InelasticResponse>, std::span<double> values)> add_yielded;
  std::vector<YieldingPart> more_yielding;  ///< Of other shapes.

  /// Sets those two functions, or if they are set adds to `more_yielding`.
  void add_yielding(YieldingPart part);

  std::vector<YieldingPart> yielding_parts() const;
};

/// The usual Workload::values: some outputs of a single batch, as they are.
struct KeptOutputs {
  std::vector<std::size_t> kept;
  std::size_t width = 0;  ///< The batch's outputs.

  std::vector<double> operator()(std::span<const std::vector<double>> peaks) const;

  /// The same into the caller's memory.
  void copy(std::span<const double> peaks, std::span<double> values) const;
};

/// The stored variables from which effective eccentricities follow: how far each edge moves across the
/// storey, and how far the storey would move if it could not twist.
struct EdgeVariables {
  std::string flexible = "flexible_edge";
  std::string stiff = "stiff_edge";
  std::optional<std::string> uncoupled;  ///< Absent if that is the spectral displacement.
  /// How the analysis ended, and how that without torsion did; anything but 0 means without an answer. Empty
  /// if they cannot fail. A campaign always stores these.
  std::vector<std::string> statuses;
};

/// What results of yielding structures can be judged by, beyond their edges' displacements.
struct YieldingMeasures {
  EdgeVariables ductility;          ///< Of the outermost elements, and of the symmetric building.
  EdgeVariables elastic;            ///< The edges' displacements if nothing yields.
  std::string strength;             ///< The variable of total strength over the symmetric building's.
  std::string strength_axis;        ///< The axis along which the buildings weaken.
  std::optional<Provision> design;  ///< What the elements were designed to.
};

/// The stored variables of a search for collapse.
struct CollapseMeasures {
  struct Capacity {
    /// The least strength reduction that collapses the building. If none did, the highest at which it stood,
    /// so that its capacity is known only to be more.
    std::string reduction;
    std::string status;  ///< An Outcome: collapsed, or else why the search ended without a collapse.
  };

  Capacity own;
  Capacity symmetric;
  /// The largest drift of an edge, over the symmetric building's at yield. Of n variables, the k-th is at k /
  /// n of the reduction in `standing`. Empty unless curves are kept.
  std::vector<std::string> curve;
  std::string standing;             ///< The highest reduction at which it stood, below its first collapse.
  std::string strength;             ///< Total strength over the symmetric building's.
  std::optional<Provision> design;  ///< What the elements were designed to.
  /// False if each record sets its own ratio of the strengths in the two directions.
  bool same_under_every_record = true;
  double tolerance = 0;  ///< To which the capacities were sought.
};

/// What the codes ask of a building whose collapse is studied.
struct Archetype {
  /// ASCE 7's: the largest drift of an edge over the mean of two opposite edges', under static loads moved by
  /// 5% of the plan's side, for the building as it was designed.
  double irregularity_ratio = 1;
  /// FEMA P695's period-based ductility, from a pushover. It is infinite if the strength never falls by a
  /// fifth.
  double ductility = 1;
};

/// A family of structures, one for each point of a grid. Safe to share among threads.
class Model {
 public:
  virtual ~Model() = default;

  /// Its name in a campaign file.
  virtual std::string kind() const = 0;

  /// Every option of its kind, defaults included.
  const ModelOptions& options() const { return options_; }

  /// The axes that a campaign must give, in order: damping, period, then those of the model's own that are
  /// in use.
  std::vector<Quantity> axes() const;

  /// The names of all the axes that a campaign may give.
  std::vector<std::string> axis_names() const;

  /// Checks the values of one of those axes.
  /// @throws InputError with the cause and the cure; the caller knows the place.
  void validate(const Axis& axis, const Warn& warn) const;

  /// Checks the axes together, and appends the one that picks a storey if there are several storeys.
  /// @throws InputError with the cause and the cure.
  virtual void complete(Grid& /*grid*/) const {}

  /// How many components of a recording shake each structure: 1 or 2.
  virtual std::size_t components() const { return 1; }

  /// The responses whose peaks can be stored.
  virtual std::vector<Quantity> outputs() const = 0;

  virtual EdgeVariables edge_variables() const { return {}; }

  /// What a campaign's [solver] table starts from.
  virtual SolverSettings default_solver() const { return {}; }

  /// @throws InputError if the model cannot be solved so.
  virtual void validate_solver(const SolverSettings& /*settings*/) const {}

  /// Says so if values solved with these settings may miss the tolerance by far.
  virtual void warn_of_accuracy(const SolverSettings& /*settings*/, const Warn& /*warn*/) const {}

  /// The storey at a point of a complete grid. It does not depend on the damping or the period.
  virtual Section section(const Grid& grid, std::size_t index) const = 0;

  /// The modes of points [first, first + count) of a complete grid, with the weights of every output. Every
  /// frequency is inversely proportional to the period, and the highest and the lowest occur at or near
  /// corners of the grid. A model that yields gives those before it does, with zero weights for any output
  /// that is not a sum over modes.
  /// @throws std::invalid_argument if the points differ in their number of modes.
  virtual ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const = 0;

  /// Points [first, first + count), in the form that solves them best.
  /// @param kept  Positions in outputs() of the variables to store.
  virtual Workload workload(const Grid& grid, std::size_t first, std::size_t count,
                            const std::vector<std::size_t>& kept) const;

  /// The response in time of one point. Unless a model overrides it, this is the sum over systems().
  /// @throws InputError if a mode cannot be solved on this record, or if the model yields and gives no
  /// history.
  virtual NamedHistory history(const Grid& grid, std::size_t index, const Components& components,
                               const SolverSettings& settings) const;

  /// Absent unless the structures yield and store their ductilities.
  virtual std::optional<YieldingMeasures> yielding() const { return std::nullopt; }

  /// Whether an analysis can end without an answer, by collapse or for want of convergence.
  bool can_fail() const { return !edge_variables().statuses.empty(); }

  /// The variable that holds the Outcome of the analysis behind `variable`; absent if that cannot fail.
  virtual std::optional<std::string> outcome_of(std::string_view variable) const;

  /// Whether its floors are discs rather than rectangles.
  virtual bool is_round() const { return false; }

  /// Absent unless the campaign searches for collapse.
  virtual std::optional<CollapseMeasures> collapse() const { return std::nullopt; }

  /// At a point of a complete grid, if collapse() is present.
  virtual Archetype archetype(const Grid& /*grid*/, std::size_t /*index*/) const { return {}; }

 protected:
  /// Reads one axis's value from a grid point, or gives its fallback if the axis is not in use.
  struct AxisReader {
    std::optional<std::size_t> position;
    double fallback = 0;

    double operator()(std::span<const double> point) const { return position ? point[*position] : fallback; }
  };

  Model(std::vector<AxisRule> own_axes, const ModelSetup& setup);

  /// @param name  One of the model's own axes.
  AxisReader reader(std::string_view name) const;

 private:
  virtual void validate_own(const Axis& axis, const Warn& warn) const = 0;

  ModelOptions options_;
  std::vector<AxisRule> own_axes_;
  std::vector<Quantity> axes_;
};

/// @param range  The rest of the sentence "it must be ...".
/// @throws InputError unless every value of the axis is allowed.
void validate_values(const Axis& axis, const std::function<bool(double)>& allowed, std::string_view range);

}  // namespace eccentra
