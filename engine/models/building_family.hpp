#pragma once

#include <array>
#include <map>
#include <memory>
#include <mutex>

#include "engine/mechanics/stack.hpp"
#include "engine/models/shape_axes.hpp"

namespace eccentra {

/// Shear buildings of equal rectangular storeys, the upper ones perhaps set back to a narrower tower. A grid
/// point is one storey of one building: the last axis is the storey's number, or, if the buildings differ in
/// height, its level.
class BuildingFamily final : public Model {
 public:
  /// @param further_axes  Those of a model that builds on this one.
  explicit BuildingFamily(const ModelSetup& setup, const std::vector<AxisRule>& further_axes = {});

  static std::vector<OptionRule> option_rules();

  std::string kind() const override { return "building"; }
  void complete(Grid& grid) const override;
  std::vector<Quantity> outputs() const override;
  EdgeVariables edge_variables() const override;
  Section section(const Grid& grid, std::size_t index) const override;
  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const override;
  Workload workload(const Grid& grid, std::size_t first, std::size_t count,
                    const std::vector<std::size_t>& kept) const override;

  /// Of the ground storey.
  PlanShape shape(std::span<const double> point) const;

  /// A point's storeys, on a ground storey of this shape.
  Stack stack(std::span<const double> point, PlanShape plan) const;

  /// The one that a point of a complete grid picks, from 0.
  std::size_t storey(const Grid& grid, std::span<const double> point) const;

  /// The number of the lowest floor at or above a level.
  static std::size_t floor_at(double level, double storeys);

 private:
  struct Solved {
    Stack stack;
    StackModes modes;
  };

  /// The values of the axes on which a building's modes depend; the frequency ratio is 0 if it may not twist.
  using Key = std::array<double, 6>;

  void validate_own(const Axis& axis, const Warn& warn) const override;
  Key key(std::span<const double> point, bool twisting) const;
  std::shared_ptr<const Solved> solved(std::span<const double> point, bool twisting) const;

  PlanConventions conventions_;
  bool central_tower_;
  AxisReader storeys_ = reader("storeys");
  AxisReader aspect_ratio_ = reader("aspect_ratio");
  AxisReader setback_ = reader("setback");
  AxisReader setback_level_ = reader("setback_level");
  AxisReader eccentricity_ = reader("eccentricity");
  AxisReader frequency_ratio_ = reader("frequency_ratio");

  // Every period, damping and record shares a building's modes.
  mutable std::mutex mutex_;
  mutable std::map<Key, std::shared_ptr<const Solved>> cache_;
  mutable std::size_t cached_bytes_ = 0;
};

}  // namespace eccentra
