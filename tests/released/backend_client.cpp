// A user's program that adds hardware through the released Backend. It must build unchanged against every
// release, and get the values of the plain CPU.

#include <atomic>
#include <iostream>
#include <utility>

#include "engine/campaign/preflight.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/results/results_file.hpp"
#include "io/run/run.hpp"
#include "kernels/backend.hpp"
#include "kernels/choose_backend.hpp"
#include "kernels/inelastic/task.hpp"

namespace {

using namespace eccentra;

void ignore(const std::string& /*warning*/) {}

void require(bool holds, const std::string& claim) {
  if (!holds) throw std::runtime_error("it is not so that " + claim);
}

/// Overrides only what it must, and hands the CPU new tasks with only the fields of the first release.
class Minimal : public Backend {
 public:
  std::string description() const override { return "my own"; }

  void solve(std::span<Task> tasks) override {
    for (Task& task : tasks) {
      const Effort effort = task.effort;
      Task copy{task.systems, task.motion, effort, task.members, task.peaks, task.amplitudes};
      cpu->solve({&copy, 1});
      task.peaks = copy.peaks;
      task.amplitudes = copy.amplitudes;
      ++solved;
    }
  }

  void integrate(std::span<InelasticTask> tasks) override {
    for (InelasticTask& task : tasks) {
      InelasticTask copy{task.batch, task.motion, task.stepping, task.members, task.responses};
      cpu->integrate({&copy, 1});
      task.responses = copy.responses;
      ++integrated;
    }
  }

  const std::unique_ptr<Backend> cpu = choose_backend({.name = "cpu"}, {}, ignore);
  std::atomic<int> solved = 0;
  std::atomic<int> integrated = 0;
};

/// Behaves as a device does: it asks for large calls, keeps notes on systems, and leaves tasks unfinished.
class LikeADevice final : public Minimal {
 public:
  std::size_t appetite() const override { return 200; }
  std::size_t queues() const override { return 1; }

  void solve(std::span<Task> tasks) override {
    for (const Task& task : tasks) {
      if (task.keepsake == nullptr) continue;
      const std::scoped_lock lock(task.keepsake->mutex);
      using Members = std::vector<std::uint32_t>;
      if (const auto kept = std::static_pointer_cast<Members>(task.keepsake->content)) {
        require(*kept == task.members, "tasks with one keepsake have the same members");
        ++remembered;
      } else {
        task.keepsake->content = std::make_shared<Members>(task.members);
      }
    }
    cpu->solve(tasks);
    ++solved;
  }

  void advance(std::span<InelasticTask> tasks) override {
    for (InelasticTask& task : tasks) {
      if (const auto begun = std::static_pointer_cast<Stepping>(std::exchange(task.progress, nullptr))) {
        require(*begun == task.stepping, "a task comes back with its own progress");
        ++remembered;
      } else if (&task != tasks.data()) {
        task.progress = std::make_shared<Stepping>(task.stepping);
        continue;
      }
      cpu->advance({&task, 1});
      ++integrated;
    }
  }

  std::atomic<int> remembered = 0;
};

std::vector<double> values_on(Backend* backend, const Campaign& campaign, const std::filesystem::path& file) {
  std::atomic<bool> stop = false;
  run_campaign(campaign, {.output = file, .force = true, .hardware = Hardware{backend, 2}, .warn = ignore},
               stop);
  const auto results = open_results(file);
  require(results->header().backend == backend->description(), "the results name their back end");
  std::vector<double> values;
  for (const auto& variable : campaign.variables)
    for (std::size_t record = 0; record < campaign.records->index().size(); ++record)
      for (const double value : results->read(variable.name, record, 0, campaign.grid.size()))
        values.push_back(value);
  return values;
}

void check_campaign(bool yields, const std::filesystem::path& file) {
  const std::string head =
      yields ? "kind = \"inelastic-plan\"\n[grid]\nstrength_reduction = 2\n" : "kind = \"disc\"\n[grid]\n";
  const Campaign campaign = parse_campaign("[model]\n" + head + R"(
eccentricity = [0.05, 0.2]
frequency_ratio = [0.9, 1.3]
period = [0.3, 1]
damping = 0.05
[records]
synthetic = { count = 6, seed = 1, duration = 3, dt = 0.01 }
)",
                                           "campaign.toml", ignore);
  preflight(campaign, ignore);
  BackendRequest request = backend_request(campaign, {.output = file});
  request.name = "cpu";
  const std::unique_ptr<Backend> plain = choose_backend(request, campaign.solver, ignore);
  const std::vector<double> expected = values_on(plain.get(), campaign, file);
  require(!expected.empty(), "the campaign has values");

  Minimal minimal;
  LikeADevice device;
  for (Minimal* own : std::initializer_list<Minimal*>{&minimal, &device}) {
    require(values_on(own, campaign, file) == expected, "a derived back end gets the CPU's values");
    require((yields ? own->integrated : own->solved) > 0, "a derived back end is called");
  }
  require(device.remembered > 0, "what a back end keeps comes back to it");
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: backend_client SCRATCH_FOLDER\n";
    return 2;
  }
  try {
    std::filesystem::create_directories(argv[1]);
    for (const bool yields : {false, true})
      check_campaign(yields, std::filesystem::path(argv[1]) / "backend.h5");
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
}
