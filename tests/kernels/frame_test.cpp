// Frames in the kernel for towers. tests/cli compares them with closed forms and with OpenSeesPy.

#include <algorithm>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "kernels/inelastic/frame_equations.hpp"
#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

InelasticBatch framed_towers(Hysteresis rule, std::size_t storeys, std::size_t count, bool full) {
  InelasticBatch batch = sample_floors(stacked_shape({rule, 2, 0}, storeys), count, 5);
  frame_towers(batch, full);
  for (InelasticSystem& system : batch.systems) system.most_free_periods = 0;
  return batch;
}

std::vector<double> frame_shaking(std::size_t samples) {
  std::vector<double> ground = sample_noise(samples, 0.8, 4);
  for (double& value : ground) value *= 2;
  return ground;
}

}  // namespace

TEST_CASE("a portal frame has the stiffness of the closed form") {
  const double ratio = GENERATE(0.01, 0.125, 1.0, 40.0);  // the beam's EI/L over both columns'
  const bool pinned = GENERATE(false, true);
  Frames portal{.storeys = 1, .posts = {2}, .lines = {{1, 0, 0}}};
  for (const std::size_t post : {0, 1})
    portal.members.push_back({.posts = {post, post}, .length = 1, .bending = 6, .ends = {{{pinned}, {}}}});
  portal.members.push_back({.posts = {0, 1}, .length = 2, .bending = 12 * ratio});
  const double expected = pinned ? 24 * ratio / (4 * ratio + 1) : 24 * (12 * ratio + 1) / (12 * ratio + 4);
  CHECK(condensed_stiffness(portal, 1)(0, 0) == Approx(expected).epsilon(1e-12));
}

TEST_CASE("a framed tower's response does not depend on its neighbours") {
  const auto rule = GENERATE(Hysteresis::bilinear, Hysteresis::peak_oriented, Hysteresis::imk_peak_oriented,
                             Hysteresis::imk_bilinear);
  const bool full = GENERATE(false, true);
  CAPTURE(rule, full);
  const InelasticBatch batch = framed_towers(rule, 3, 21, full);
  const Motion motion(frame_shaking(60), 0.02, {});
  const Stepping stepping{.substeps = 4, .wide = full};
  const auto together = CpuProcessor().finished(task_of_all(batch, motion, stepping)).responses;
  CHECK(std::ranges::max(together[0].ductility) > 2);
  for (const std::size_t s : {0, 7, 18, 20}) {
    const InelasticBatch alone{batch.shape, {batch.systems[s]}};
    CHECK(CpuProcessor().finished(task_of_all(alone, motion, stepping)).responses[0] == together[s]);
  }
}

TEST_CASE("framed towers are within the tolerance of far finer steps, on every back end") {
  const auto [storeys, count, full] =
      GENERATE(table<std::size_t, std::size_t, bool>({{2, 9, false}, {5, 3, true}}));
  CAPTURE(storeys, full);
  const InelasticBatch batch = framed_towers(Hysteresis::bilinear, storeys, count, full);
  const Motion motion(frame_shaking(60), 0.02, {.tolerance = 0.01});
  const auto truths =
      CpuProcessor().finished(task_of_all(batch, motion, {.substeps = 512, .wide = true})).responses;
  on_every_backend([&](Processor& processor) {
    const InelasticJob job = compute_responses(processor, batch, motion);
    for (std::size_t s = 0; s < truths.size(); ++s)
      CHECK(response_error(job.responses[s], truths[s], batch.shape, batch.systems[s].frame.get()) < 0.01);
  });
}

TEST_CASE("frames with more storeys than a work group has threads are the same on every back end") {
  const InelasticBatch batch = framed_towers(Hysteresis::bilinear, 67, 1, true);
  const Motion motion(frame_shaking(4), 0.02, {});
  const Stepping stepping{.substeps = static_cast<std::size_t>(0.04 * batch.systems[0].fastest) + 1,
                          .wide = true};
  const auto truth = CpuProcessor().finished(task_of_all(batch, motion, stepping)).responses[0];
  on_every_backend([&](Processor& processor) {
    const auto found = processor.finished(task_of_all(batch, motion, stepping)).responses[0];
    CHECK(found.outcome == Outcome::sound);
    CHECK(response_error(found, truth, batch.shape, batch.systems[0].frame.get()) < 1e-4);
  });
}

}  // namespace eccentra::test
