// However a campaign's work is shared among threads, calls and ranks, the file holds the same values.

#include <array>
#include <deque>
#include <future>
#include <mutex>

#include "engine/released/backend_adapters.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/results/results_file.hpp"
#include "io/run/campaign_run.hpp"
#include "io/run/team.hpp"
#include "kernels/cpu_processor.hpp"
#include "kernels/device/packed_floors.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/files.hpp"

namespace eccentra {
namespace {

void ignore_warning(const std::string& /*message*/) {}

constexpr const char* shared_grid = R"(
eccentricity = { from = 0.02, to = 0.3, count = 8 }
frequency_ratio = { from = 0.8, to = 1.5, count = 8 }
period = [0.3, 0.6, 1]
[records]
synthetic = { count = 12, seed = 1, duration = 2, dt = 0.01 }
[solver]
tolerance = 1e-4
)";

struct SharedRun {
  test::ScratchFolder folder;
  std::filesystem::path file;
  Campaign campaign;
  std::atomic<bool> stop = false;

  /// Without damping, some analyses need a second try.
  explicit SharedRun(const std::string& head = "[model]\nkind = \"disc\"\n[grid]\ndamping = [0, 0.05]")
      : file(folder.write("c.toml", head + shared_grid)), campaign(read_campaign(file, ignore_warning)) {}

  Progress run(const std::string& name, const Workers& workers, Cluster* cluster = nullptr) {
    return compute_campaign(
        campaign,
        {.output = folder.path() / name, .workers = workers, .cluster = cluster, .warn = ignore_warning},
        stop);
  }

  std::vector<double> values(const std::string& name) const {
    const auto results = open_results(folder.path() / name);
    std::vector<double> all;
    for (const Quantity& variable : campaign.variables)
      for (std::size_t record = 0; record < campaign.records->index().size(); ++record)
        for (const double value : results->read(variable.name, record, 0, campaign.grid.size()))
          all.push_back(value);
    return all;
  }

  std::vector<double> plain_values() {
    CpuProcessor cpu;
    run("plain.h5", {&cpu, 1});
    return values("plain.h5");
  }
};

/// The CPU, behaving as a device does. It finishes every other yielding task.
class Hungry final : public Processor {
 public:
  std::atomic<std::size_t> largest_call = 0;
  std::atomic<std::size_t> mixed_calls = 0;  ///< With tasks that were begun and tasks that were not.
  std::function<void()> before_solving = [] {};

  Hungry(std::size_t full_load, std::size_t queues) : full_load_(full_load), queues_(queues) {}

  std::string description() const override { return "hungry"; }
  std::size_t full_load() const override { return full_load_; }
  std::size_t queues() const override { return queues_; }

  void compute(std::span<AnyTask> tasks, Until until) override {
    before_solving();
    std::size_t systems = 0;
    std::size_t begun = 0;
    for (std::size_t t = 0; t < tasks.size(); ++t) {
      systems += analyses_in(tasks[t]);
      begun += is_finished(tasks[t]) ? 0 : 1;
      if (auto* const yielding = std::get_if<YieldingTask>(&tasks[t]); yielding != nullptr && t % 2 == 1) {
        yielding->progress = std::make_shared<FloorProgress>();
      } else {
        CpuProcessor().compute(tasks.subspan(t, 1), until);
      }
    }
    if (systems > largest_call) largest_call = systems;
    mixed_calls += begun > 0 && begun < tasks.size() ? 1 : 0;
  }

 private:
  std::size_t full_load_;
  std::size_t queues_;
};

struct Post {
  std::mutex mutex;
  std::array<std::deque<Cluster::Message>, 2> boxes;
  std::size_t bytes_to_leader = 0;
  bool hides_folder = false;  ///< From rank 1, by misspelling its name.
  std::chrono::steady_clock::time_point deadline = std::chrono::steady_clock::now() + std::chrono::minutes(5);
  std::string warnings;  ///< Of rank 1.
};

/// One of two ranks that are threads.
class ThreadRank final : public Cluster {
 public:
  ThreadRank(Post& post, int rank) : post_(post), rank_(rank) {}

  int rank() const override { return rank_; }
  int size() const override { return 2; }
  Seat seat() const override { return {}; }
  void finish() override {}
  [[noreturn]] void abort(int /*exit_code*/) override {
    const std::scoped_lock lock(post_.mutex);
    post_.deadline = {};
    throw RunError("aborted");
  }

  void send(int to, const std::string& bytes) override {
    const std::scoped_lock lock(post_.mutex);
    std::string& sent = post_.boxes.at(to).emplace_back(Message{rank_, bytes}).bytes;
    if (to == 0) post_.bytes_to_leader += bytes.size();
    for (std::size_t at = 0; post_.hides_folder && (at = sent.find(".partial", at)) != std::string::npos;)
      sent[at] = '_';
  }

  std::optional<Message> poll() override {
    const std::scoped_lock lock(post_.mutex);
    if (std::chrono::steady_clock::now() > post_.deadline) throw RunError("the job has ended");
    std::deque<Message>& box = post_.boxes.at(rank_);
    if (box.empty()) return std::nullopt;
    Message message = std::move(box.front());
    box.pop_front();
    return message;
  }

 private:
  Post& post_;
  int rank_;
};

/// Rank 0 computes nothing until rank 1 has ended.
void run_on_two_ranks(SharedRun& shared, Post& post, Processor& assistant) {
  const std::shared_future<void> assisted = std::async(std::launch::async, [&] {
    ThreadRank rank(post, 1);
    const std::atomic<bool> stop = false;
    try {
      assist_campaign(rank, read_team_campaign(rank, shared.file), {&assistant, 1}, stop,
                      [&](const std::string& warning) { post.warnings += warning; });
    } catch (const RunError&) {
      rank.abort(3);
    }
  });
  Hungry leader(1, 0);
  leader.before_solving = [&] { assisted.wait_for(std::chrono::minutes(5)); };
  ThreadRank rank(post, 0);
  shared.run("ranks.h5", {&leader, 1}, &rank);
}

}  // namespace

TEST_CASE("calls as large as a device wants change no value") {
  SharedRun shared;
  const auto [queues, threads] = GENERATE(table<std::size_t, std::size_t>({{0, 1}, {0, 7}, {2, 1}, {1, 6}}));
  Hungry processor(1000, queues);
  CHECK(shared.run("hungry.h5", {&processor, threads}).promoted > 0);
  CHECK(processor.largest_call >= 1000);
  CHECK(shared.values("hungry.h5") == shared.plain_values());
}

TEST_CASE("unfinished yielding tasks join later calls and change no value") {
  SharedRun shared("[model]\nkind = \"inelastic-plan\"\n[grid]\ndamping = 0.2\nstrength_reduction = 3");
  Hungry processor(1000, 1);
  shared.run("hungry.h5", {&processor, 2});
  CHECK(processor.mixed_calls > 2);
  CHECK(shared.values("hungry.h5") == shared.plain_values());
}

TEST_CASE("a released back end that wraps the engine's passes on unfinished tasks") {
  struct Wrapper final : Backend {
    std::shared_ptr<Hungry> hungry = std::make_shared<Hungry>(1000, 1);
    ProcessorAsBackend inner{hungry};

    std::string description() const override { return inner.description(); }
    std::size_t appetite() const override { return inner.appetite(); }
    void solve(std::span<Task> tasks) override { inner.solve(tasks); }
    void integrate(std::span<InelasticTask> tasks) override { inner.integrate(tasks); }
    void advance(std::span<InelasticTask> tasks) override { inner.advance(tasks); }
  } wrapper;
  CHECK(processor_of(wrapper.inner) == wrapper.hungry);
  SharedRun shared("[model]\nkind = \"inelastic-plan\"\n[grid]\ndamping = 0.2\nstrength_reduction = 3");
  shared.run("wrapped.h5", {processor_of(wrapper).get(), 2});
  CHECK(wrapper.hungry->mixed_calls > 2);
  CHECK(shared.values("wrapped.h5") == shared.plain_values());
}

TEST_CASE("unfinished work that was not cut into chunks is kept and refused") {
  SharedRun shared;
  CpuProcessor cpu;
  const WorkFolder folder(shared.folder.path() / "r.h5");
  compute_campaign(shared.campaign,
                   {folder.output(), Shard{1, 2}, false, false, {&cpu, 1}, nullptr, ignore_warning},
                   shared.stop);
  std::filesystem::remove(folder.path() / "manifest.json");
  folder.write_manifest(results_header(shared.campaign, ""));
  CHECK_THROWS_WITH(shared.run("r.h5", {&cpu, 1}), has_text("an earlier release began it"));
  CHECK(folder.journals().size() == 1);
}

TEST_CASE("a rank sends rank 0 its values only if it cannot see the folder") {
  SharedRun shared;
  Post post{.hides_folder = GENERATE(false, true)};
  CpuProcessor cpu;
  run_on_two_ranks(shared, post, cpu);
  const std::vector<double> expected = shared.plain_values();
  CHECK(shared.values("ranks.h5") == expected);
  const double share =
      static_cast<double>(post.bytes_to_leader) / static_cast<double>(expected.size() * sizeof(double));
  CHECK((post.hides_folder ? share > 0.9 : share < 0.05));
  CHECK((post.warnings.find("through rank 0") != std::string::npos) == post.hides_folder);
}

TEST_CASE("only rank 0 looks for unfinished work, and it tells the others") {
  SharedRun shared;
  CpuProcessor cpu;
  Post post;
  ThreadRank leader(post, 0);
  ThreadRank other(post, 1);
  RunSetup options{
      shared.folder.path() / "r.h5", Shard{1, 2}, false, false, {&cpu, 1}, nullptr, ignore_warning};
  compute_campaign(shared.campaign, options, shared.stop);
  options.cluster = &other;
  CHECK(processor_request(shared.campaign, options).earlier.descriptions.empty());
  options.cluster = &leader;
  CHECK(processor_request(shared.campaign, options).earlier.descriptions == std::vector{cpu.description()});

  other.send(0, "");
  gather_team(leader, run_header(shared.campaign, ""), cpu.description());
  std::string earlier;
  read_team_campaign(other, shared.file, &earlier);
  CHECK(earlier == cpu.description());
}

TEST_CASE("shards have equal costs, and long runs of neighbouring blocks") {
  const auto [records, shards] = GENERATE(table<std::size_t, std::size_t>({{5, 7}, {44, 16}, {300, 3}}));
  ResultsHeader header = results_header(SharedRun().campaign, "");
  header.records.resize(records, header.records.front());
  for (std::size_t r = 0; r < records; ++r) header.records[r].samples = 1000 + r * 7919 % 5000;
  header.grid.axes.back().values.resize(4000);
  header.block_systems = 64;
  const BlockPlan plan(header);
  std::vector<std::size_t> owners(plan.size());
  std::vector<double> costs(shards);
  plan.deal(shards, [&](std::size_t index, std::size_t shard) {
    owners[index] += shard;
    costs.at(shard - 1) += static_cast<double>(plan.cost(plan.at(index)));
  });
  CHECK(std::ranges::min(owners) == 1);
  CHECK(std::ranges::max(owners) == shards);
  CHECK(std::ranges::max(costs) < 1.02 * std::ranges::min(costs));
  const auto runs = static_cast<std::size_t>(std::unique(owners.begin(), owners.end()) - owners.begin());
  CHECK(plan.size() / runs > 30);
}

TEST_CASE("a rank that fails leaves its finished blocks for the next run") {
  SharedRun shared;
  Post post{.hides_folder = GENERATE(false, true)};
  Hungry failing(1, 0);
  failing.before_solving = [calls = 0]() mutable {
    if (++calls > 8) throw RunError("the card fell off the bus");
  };
  CHECK_THROWS_WITH(run_on_two_ranks(shared, post, failing), has_text("The finished work is kept"));
  shared.stop = false;
  CpuProcessor cpu;
  CHECK(shared.run("ranks.h5", {&cpu, 1}).analyses_resumed >=
        4 * static_cast<double>(shared.campaign.grid.size()));
  CHECK(shared.values("ranks.h5") == shared.plain_values());
}

}  // namespace eccentra
