#pragma once

#include <span>
#include <vector>

#include "engine/mechanics/yielding_stack.hpp"
#include "engine/models/building_family.hpp"
#include "engine/models/yielding_model.hpp"

namespace eccentra {

/// The buildings of BuildingFamily, each storey of which is one of InelasticPlan. docs/inelastic.md defines
/// it.
class InelasticBuilding final : public YieldingModel {
 public:
  static constexpr const char* kind_name = "inelastic-building";

  explicit InelasticBuilding(const ModelSetup& setup);

  static std::vector<OptionRule> option_rules();

  std::string kind() const override { return kind_name; }
  void complete(Grid& grid) const override;
  std::size_t components() const override { return options().at("components") == "2" ? 2 : 1; }
  EdgeVariables edge_variables() const override { return yielding_drift_variables(); }
  Section section(const Grid& grid, std::size_t index) const override;
  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const override;
  Workload workload(const Grid& grid, std::size_t first, std::size_t count,
                    const std::vector<std::size_t>& kept) const override;
  NamedHistory history(const Grid& grid, std::size_t index, const Components& components,
                       const SolverSettings& settings) const override;
  std::optional<YieldingMeasures> yielding() const override;
  Archetype archetype(const Grid& grid, std::size_t index) const override;

 private:
  /// A point's building, before any matrix is made.
  struct Design {
    Stack stack;  ///< As built.
    std::vector<StoreyElements> elements;
    FloorScale scale;
    std::vector<double> strength_ratios;  ///< Of each storey.
  };

  /// The buildings of one height among some points, each once, and the references that they are compared
  /// with.
  struct Group;

  InelasticBuilding(const std::shared_ptr<const BuildingFamily>& elastic, bool two_way);

  void validate_own(const Axis& axis, const Warn& warn) const override;
  PlanShape shape_at(std::span<const double> point) const;
  double load_power(std::span<const double> point) const;
  Design design_at(std::span<const double> point) const;
  Draft draft_of(const Design& design, StackMotion motion) const;
  Draft symmetric_draft(Design design, bool both_ways) const;
  static Design kept_elastic(Design design);
  YieldingPart part_of(const std::shared_ptr<const Group>& group, const std::vector<std::size_t>& kept,
                       std::size_t count) const;

  std::shared_ptr<const BuildingFamily> elastic_;
  bool two_way_;
  AxisReader storeys_ = reader("storeys");
  AxisReader weak_storey_ = reader("weak_storey");
  AxisReader weak_level_ = reader("weak_storey_level");
  AxisReader stiffness_ratio_ = reader("stiffness_ratio");
  AxisReader cross_eccentricity_ = reader("cross_eccentricity");
  AxisReader angle_ = reader("angle");
  AxisReader mass_shift_ = reader("mass_shift");
  AxisReader cross_mass_shift_ = reader("cross_mass_shift");
};

}  // namespace eccentra
