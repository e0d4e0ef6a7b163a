#pragma once

#include <span>
#include <vector>

#include "engine/models/plan.hpp"
#include "engine/models/yielding_model.hpp"

namespace eccentra {

/// The storey of Plan, on elements that yield. docs/inelastic.md defines it.
class InelasticPlan final : public YieldingModel {
 public:
  static constexpr const char* kind_name = "inelastic-plan";

  explicit InelasticPlan(const ModelSetup& setup);

  static std::vector<OptionRule> option_rules();

  std::string kind() const override { return kind_name; }
  void complete(Grid& grid) const override;
  std::size_t components() const override { return elastic_.components(); }
  EdgeVariables edge_variables() const override { return yielding_edge_variables(); }
  Archetype archetype(const Grid& grid, std::size_t index) const override;
  Section section(const Grid& grid, std::size_t index) const override {
    return elastic_.section(grid, index);
  }
  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const override;
  Workload workload(const Grid& grid, std::size_t first, std::size_t count,
                    const std::vector<std::size_t>& kept) const override;
  NamedHistory history(const Grid& grid, std::size_t index, const Components& components,
                       const SolverSettings& settings) const override;
  std::optional<YieldingMeasures> yielding() const override;

  const Plan& elastic() const { return elastic_; }

  /// One point of a grid, with the strengths that it has under these components.
  InelasticBatch floor_at(const Grid& grid, std::size_t index, const Components& components,
                          const SolverSettings& settings) const;

 private:
  explicit InelasticPlan(const Plan& elastic);

  void validate_own(const Axis& axis, const Warn& warn) const override;
  Draft draft_at(std::span<const double> point) const;
  Draft symmetric_of(const Draft& draft, bool both_ways) const;

  Plan elastic_;
};

}  // namespace eccentra
