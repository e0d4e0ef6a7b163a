#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/mechanics/floor.hpp"
#include "engine/models/inelastic_variables.hpp"
#include "engine/models/model.hpp"
#include "engine/models/strength.hpp"

namespace eccentra {

inline constexpr const char* strength_reduction_axis = "strength_reduction";

/// The options that a campaign's [collapse] table gives start with this. The prefix alone is set if it has
/// one.
inline constexpr std::string_view collapse_option = "collapse.";

/// The axes that a symmetric building does not feel.
inline constexpr std::array<std::string_view, 7> torsion_axes{
    "eccentricity",     "cross_eccentricity", "strength_eccentricity", "mass_shift",
    "cross_mass_shift", "frequency_ratio",    "aspect_ratio"};

/// What the families of yielding structures share: their elements' rules, strengths and limits, and the
/// search for collapse. docs/inelastic.md defines them.
class YieldingModel : public Model {
 public:
  /// Those that come on top of the elastic family's.
  static std::vector<OptionRule> yielding_options();
  static std::vector<AxisRule> yielding_axes(const ModelSetup& setup);

  std::vector<Quantity> outputs() const override;
  std::optional<std::string> outcome_of(std::string_view variable) const override;
  SolverSettings default_solver() const override { return {.tolerance = 0.01}; }
  void validate_solver(const SolverSettings& settings) const override;
  std::optional<CollapseMeasures> collapse() const override;

 protected:
  /// A point's system, with yield deformations as multiples of the spectral displacements that they go with.
  struct Draft {
    InelasticSystem system;
    FloorScale scale;
    double cross_frequency = 0;  ///< Uncoupled, along x [rad/s].
    double strength_ratio = 1;
  };

  /// The strength factors of a storey's two rows.
  struct Factors {
    std::vector<double> along;
    std::vector<double> across;
    double ratio = 1;  ///< Of the total along y to the symmetric building's.
  };

  /// A family's variables, for the shape of one storey and the search that is asked for.
  using ChooseVariables = std::function<std::vector<InelasticVariable>(const InelasticShape&,
                                                                       const std::optional<CollapseQuery>&)>;

  /// @param elastic  The family that it builds on, with yielding_axes() among its own.
  YieldingModel(const Model& elastic, bool two_way, const ChooseVariables& choose);

  /// Of one storey.
  const InelasticShape& storey_shape() const { return shape_; }
  const std::optional<CollapseQuery>& query() const { return query_; }
  const std::vector<InelasticVariable>& variables() const { return variables_; }

  /// How many of some variables are of the symmetric building that moves along x too.
  std::size_t cross_references(const std::vector<std::size_t>& kept) const;

  /// Checks an axis if it is one of yielding_axes(), and returns whether it is.
  bool validate_yielding(const Axis& axis) const;

  /// Checks those axes together.
  /// @param collapses  Whether the structure at a point can collapse.
  void validate_corners(const Grid& grid,
                        const std::function<bool(std::span<const double>)>& collapses) const;

  /// @throws InputError if a mode that a point has before it yields cannot be solved on this record.
  void validate_modes_at(const Grid& grid, std::size_t index, const Record& record,
                         const SolverSettings& settings) const;

  FloorScale scale_at(std::span<const double> point, double cross_stiffness,
                      const std::array<PlanVector, 2>& incidence) const;

  /// @param sections  As the design sees the storey, for shear along x and along y.
  Factors factors_at(std::span<const double> point, const RectangularStorey& storey,
                     const ElementLayout& layout, const std::array<Section, 2>& sections) const;

  /// The drafts with the strengths that they have under these components.
  InelasticBatch with_strengths(const InelasticShape& shape, std::span<const Draft> drafts,
                                const Components& components, const SolverSettings& settings) const;

  /// FEMA P695's ductility of a draft, pushed along y. A family's storeys tie by design, and the lowest then
  /// softens, as any P-delta would make it. A building with nothing off centre does not twist, as it does not
  /// in its time histories.
  /// @param pattern  As for push_over().
  static double pushed_ductility(const InelasticShape& shape, const InelasticSystem& system,
                                 std::span<const FloorVector> pattern);

 private:
  SpringLaw law_at(std::span<const double> point) const;

  InelasticShape shape_;
  std::vector<AxisReader> law_;  ///< For each of law_numbers(). One that is not given reads as NaN.
  double collapse_ductility_;
  double collapse_drift_;  ///< Over the drift at first yield.
  std::optional<CollapseQuery> query_;
  std::vector<InelasticVariable> variables_;
  StrengthDesign design_;
  AxisReader strength_reduction_ = reader(strength_reduction_axis);
  AxisReader strength_eccentricity_ = reader("strength_eccentricity");
  AxisReader cross_strength_ = reader("cross_strength");
  AxisReader stability_ = reader("stability");
};

}  // namespace eccentra
