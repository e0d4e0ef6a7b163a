#include "engine/mechanics/cpu_responses.hpp"

#include <oneapi/tbb/task_group.h>

#include <deque>
#include <utility>

#include "kernels/inelastic/convergence.hpp"
#include "kernels/inelastic/cpu_integration.hpp"
#include "kernels/rounds.hpp"
#include "support/errors.hpp"
#include "support/interrupt.hpp"

namespace eccentra {

void check_records_go_on() {
  check_interrupt();
  if (tbb::is_current_task_group_canceling()) throw RunError("the analysis was stopped");
}

std::vector<InelasticResponse> cpu_responses(InelasticBatch batch, const Motion& motion) {
  std::deque<YieldingRounds> rounds;
  rounds.emplace_back(std::move(batch), motion);
  work_in_rounds(rounds, [](std::span<InelasticTask> tasks) {
    for (InelasticTask& task : tasks) {
      check_records_go_on();
      cpu_integrate(task);
    }
  });
  return std::move(rounds.front().responses());
}

}  // namespace eccentra
