#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "engine/models/rectangles.hpp"
#include "engine/models/storey_systems.hpp"

namespace eccentra {

/// Shear buildings of equal rectangular storeys, the upper ones perhaps set back to a narrower tower. A grid
/// point is one storey of one building: the last axis is the storey's number, or, if the buildings differ in
/// height, its level.
class BuildingFamily final : public Family {
 public:
  explicit BuildingFamily(const FamilySetup& setup);

  void complete(Grid& grid) const override;
  Section section(const Grid& grid, std::size_t index) const override;
  ModalBatch systems(const Grid& grid, std::size_t first, std::size_t count) const override;
  Work work(const Grid& grid, std::size_t first, std::size_t count,
            const std::vector<std::size_t>& kept) const override;

 private:
  void validate_own(const Axis& axis, const Warn& warn) const override;
  std::shared_ptr<const family::SolvedStack> solved(const GridPoint& point, bool twisting) const;
  family::StoreySystem system_at(const GridPoint& point, std::size_t storey, bool twisting,
                                 bool turns = false) const;
  ModalBatch turned_system(const GridPoint& point) const override;

  std::vector<family::Output> outputs_;  ///< Of each variable.

  // Every period, damping, motion and record shares a building's modes.
  mutable std::mutex mutex_;
  mutable std::map<std::vector<double>, std::shared_ptr<const family::SolvedStack>> cache_;
  mutable std::size_t cached_bytes_ = 0;
};

}  // namespace eccentra
