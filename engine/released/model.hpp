#pragma once

// The released interface for a family of structures. It stays as it is; the engine works with Family.

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/models/catalogue.hpp"
#include "records/signal/oscillator.hpp"

namespace eccentra {

/// One of a model's own axes.
struct AxisRule {
  Quantity quantity;
  std::optional<double> fallback;  ///< If there is one, the axis may be left out of a grid.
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
