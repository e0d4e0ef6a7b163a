#include "kernels/elastic/round_off_screen.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/device/samples.hpp"
#include "kernels/elastic/accuracy.hpp"
#include "kernels/elastic/prepared_systems.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {

TEST_CASE("the screen passes only what the full estimate of round-off passes") {
  const auto [modes, outputs] = GENERATE(table<std::size_t, std::size_t>({{2, 4}, {1, 1}, {3, 5}, {12, 6}}));
  const ModalBatch systems = sample_systems({.count = 2000, .modes = modes, .outputs = outputs});
  const PreparedSystems prepared(systems);
  const Motion motion(sample_noise(500, 0.8, 1), 0.01, {});
  ElasticTask task{&systems, &motion, first_effort(systems, 0, motion), prepared.order};
  std::mt19937_64 random(1);
  for (std::size_t i = 0; i < systems.size() * outputs; ++i)
    task.peaks.push_back(uniform_between(random, 0.01, 1));
  for (std::size_t i = 0; i < systems.size() * modes; ++i)
    task.amplitudes.push_back(std::pow(10, uniform_between(random, -2, i / modes % 2 == 0 ? 0 : 4)));
  task.peaks[5 * outputs] = NAN;
  task.peaks[7 * outputs - 1] = NAN;
  task.peaks[7 * outputs] = HUGE_VAL;
  task.amplitudes[8 * modes] = NAN;

  const Ground& ground = motion.ground(task.effort.sampling);
  std::vector<double> peaks(task.peaks.size());
  const std::vector<std::size_t> doubtful = prepared.screen.pass_on(task, ground, peaks);
  std::size_t wrong = 0;
  for (std::size_t member = 0; member < systems.size(); ++member) {
    if (std::ranges::binary_search(doubtful, member)) continue;
    wrong += find_shortfall(task, ground, member) == Shortfall::none ? 0 : 1;
    for (std::size_t k = 0; k < outputs; ++k) {
      const double metres = task.peaks[member * outputs + k] * ground.displacement_unit();
      wrong += std::isfinite(metres) && peaks[task.members[member] * outputs + k] == metres ? 0 : 1;
    }
  }
  CAPTURE(modes, outputs);
  CHECK(wrong == 0);
  CHECK(doubtful.size() > 400);
  CHECK(doubtful.size() < 1800);
}

}  // namespace eccentra::test
