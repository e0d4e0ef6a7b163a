#pragma once

#include <span>
#include <vector>

#include "engine/mechanics/floor.hpp"
#include "engine/models/inelastic_variables.hpp"
#include "engine/models/strength.hpp"

namespace eccentra {

inline constexpr const char* strength_reduction_axis = "strength_reduction";

/// The storey of Plan, on elements that yield. docs/inelastic.md defines it.
class InelasticPlan final : public Model {
 public:
  static constexpr const char* kind_name = "inelastic-plan";

  explicit InelasticPlan(const ModelSetup& setup);

  static std::vector<OptionRule> option_rules();

  std::string kind() const override { return kind_name; }
  void complete(Grid& grid) const override;
  std::size_t components() const override { return elastic_.components(); }
  std::vector<Quantity> outputs() const override;
  EdgeVariables edge_variables() const override { return yielding_edge_variables(); }
  SolverSettings default_solver() const override { return {.method = Method::newmark, .tolerance = 0.01}; }
  void validate_solver(const SolverSettings& settings) const override;
  void warn_of_accuracy(const SolverSettings& settings, const Warn& warn) const override;
  Section section(const Grid& grid, std::size_t index) const override {
    return elastic_.section(grid, index);
  }
  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const override;
  Workload workload(const Grid& grid, std::size_t first, std::size_t count,
                    const std::vector<std::size_t>& kept) const override;
  NamedHistory history(const Grid& grid, std::size_t index, const Components& components,
                       const SolverSettings& settings) const override;
  std::optional<YieldingMeasures> yielding() const override;
  std::optional<std::string> outcome_of(std::string_view variable) const override;

  const Plan& elastic() const { return elastic_; }

  /// One point of a grid, with the strengths that it has under these components.
  InelasticBatch floor_at(const Grid& grid, std::size_t index, const Components& components,
                          const SolverSettings& settings) const;

 private:
  /// A point's system, with yield deformations as multiples of the spectral displacements that they go with.
  struct Draft {
    InelasticSystem system;
    FloorScale scale;
    double cross_frequency = 0;  ///< Uncoupled, along x [rad/s].
    double strength_ratio = 1;
  };

  explicit InelasticPlan(const Plan& elastic);

  void validate_own(const Axis& axis, const Warn& warn) const override;
  Draft draft_at(std::span<const double> point) const;
  InelasticBatch with_strengths(std::span<const Draft> drafts, const Components& components,
                                const SolverSettings& settings) const;

  Plan elastic_;
  InelasticShape shape_;
  double degradation_;
  double collapse_ductility_;
  StrengthDesign design_;
  std::vector<InelasticVariable> variables_;
  AxisReader strength_reduction_ = reader(strength_reduction_axis);
  AxisReader strength_eccentricity_ = reader("strength_eccentricity");
  AxisReader hardening_ = reader("hardening");
  AxisReader stability_ = reader("stability");
};

}  // namespace eccentra
