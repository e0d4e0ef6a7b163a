#pragma once

#include <cstddef>

#include "kernels/device/packed_floors.hpp"
#include "kernels/device/runner.hpp"

namespace eccentra {

/// Moves yielding floors or towers on by their groups' steps. The groups come in the order of
/// PackedFloors::groups().
class InelasticRunner final : public Runner<FloorGroup> {
 public:
  using Runner::Runner;

 private:
  std::size_t batch_size(Groups groups) const override;
  void run_batch(Groups groups) override;
  void send_table_and_grounds(Groups groups);
  void launch_in_parts(Groups groups);
};

}  // namespace eccentra
