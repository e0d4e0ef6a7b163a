#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <list>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "engine/campaign/block_solver.hpp"
#include "engine/campaign/workers.hpp"

namespace eccentra {

/// Keeps one queue of a back end supplied. It opens blocks until the tasks of one kind are enough for a call,
/// so tasks that need another try or pass wait to join those of later blocks. One thread at a time may use
/// it.
class Feeder {
 public:
  /// Calls a function for 0 to count - 1, perhaps on several threads.
  using ForEach = std::function<void(std::size_t count, const std::function<void(std::size_t)>& work)>;

  /// @param width  How many blocks are worth opening at once.
  /// @param queues  It opens none once the back end has another number, as when the CPU stands in for a
  /// device.
  Feeder(BlockExchange& exchange, const BlockPlan& plan, BlockSupplies& supplies, Processor& processor,
         ForEach for_each, std::size_t width, std::size_t queues);

  /// Returns when the exchange has no more and every block is delivered, or soon after `abandoned` is set.
  void run(const std::atomic<bool>& abandoned);

 private:
  struct OpenBlock {
    std::size_t index = 0;
    std::size_t age = 0;  ///< Lower for older blocks.
    std::optional<BlockSolver> solver;
    TaskList tasks;  ///< In passing between the solver and the queues.
    std::size_t bytes = 0;
    double seconds = 0;  ///< Its share of the back end's time so far.
  };
  using Place = std::list<OpenBlock>::iterator;

  /// What one call can take: double precision; modes, outputs and components; or the shape of yielding
  /// systems.
  using Kind = std::tuple<bool, std::size_t, std::size_t, std::size_t, InelasticShape>;
  static Kind kind_of(const AnyTask& task);

  struct Queue {
    TaskList waiting;
    std::vector<Place> blocks;   ///< Of each task.
    std::size_t load = 0;        ///< In the measure of Processor::full_load().
    std::size_t age = SIZE_MAX;  ///< Of its oldest block.
  };

  bool has_room() const;
  bool open_more();
  void call_processor(const Kind& kind);
  void step(const std::vector<Place>& blocks);
  void queue_tasks(Place block);
  void count_shared(const BlockSolver& solver, bool holding);

  BlockExchange& exchange_;
  const BlockPlan& plan_;
  BlockSupplies& supplies_;
  Processor& processor_;
  ForEach for_each_;
  std::size_t width_;
  std::size_t first_queues_;
  PeakBuffers buffers_;
  std::list<OpenBlock> open_;
  std::map<Kind, Queue> queues_;
  std::size_t opened_ = 0;
  bool exhausted_ = false;

  struct Shared {
    std::size_t holders = 0;
    std::size_t bytes = 0;
  };
  std::map<const void*, Shared> shared_;  ///< The parts and records of the open blocks.
  std::size_t bytes_ = 0;                 ///< Theirs and the blocks' own.
  double seconds_ = 0;                    ///< The back end's time that a crash would waste.
  double longest_call_ = 0;               ///< [s]
};

}  // namespace eccentra
