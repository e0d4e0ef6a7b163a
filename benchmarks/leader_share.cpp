// What leading a run costs rank 0. Started as two MPI ranks, it has rank 1 compute the campaign while rank 0
// lends the blocks, keeps the journal and makes the file. Each prints its processor time.

#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <mutex>

#include "engine/campaign/preflight.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/cluster/join.hpp"
#include "io/run/campaign_run.hpp"
#include "io/run/team.hpp"
#include "kernels/cpu_processor.hpp"

namespace {

using namespace eccentra;

double seconds_of(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Times the polls that find nothing, with the naps after them. A busy leader has none.
class IdleMeter final : public Cluster {
 public:
  explicit IdleMeter(Cluster& cluster) : cluster_(cluster) {}

  int rank() const override { return cluster_.rank(); }
  int size() const override { return cluster_.size(); }
  Seat seat() const override { return cluster_.seat(); }
  void send(int to, const std::string& bytes) override { cluster_.send(to, bytes); }
  void finish() override { cluster_.finish(); }
  [[noreturn]] void abort(int exit_code) override {
    cluster_.abort(exit_code);
    std::abort();
  }

  std::optional<Message> poll() override {
    const double now = seconds_of(CLOCK_THREAD_CPUTIME_ID);
    if (idle_) idle_seconds_ += now - last_poll_;
    last_poll_ = now;
    std::optional<Message> message = cluster_.poll();
    idle_ = !message;
    return message;
  }

  double idle_seconds() const { return idle_seconds_; }

 private:
  Cluster& cluster_;
  bool idle_ = false;
  double last_poll_ = 0;
  double idle_seconds_ = 0;
};

/// Sits on its first block until that is the only one left.
class Abstaining final : public Processor {
 public:
  std::string description() const override { return cpu_.description(); }

  void compute(std::span<AnyTask> tasks, Until until) override {
    std::unique_lock lock(mutex_);
    if (!released_.wait_for(lock, std::chrono::hours(1), [&] { return last_; }))
      throw RunError("rank 1 did not finish");
    const double start = seconds_of(CLOCK_THREAD_CPUTIME_ID);
    cpu_.compute(tasks, until);
    computing_seconds_ += seconds_of(CLOCK_THREAD_CPUTIME_ID) - start;
  }

  double computing_seconds() const { return computing_seconds_; }

  void release() {
    const std::scoped_lock lock(mutex_);
    last_ = true;
    released_.notify_all();
  }

 private:
  CpuProcessor cpu_;
  std::mutex mutex_;
  std::condition_variable released_;
  bool last_ = false;
  double computing_seconds_ = 0;
};

double lead(Cluster& cluster, const char* campaign_file, const char* output) {
  const Warn quiet = [](const std::string& /*message*/) {};
  const Campaign campaign = read_campaign(campaign_file, quiet);
  preflight(campaign, quiet);
  IdleMeter meter(cluster);
  Abstaining processor;
  std::atomic<bool> stop = false;
  const auto on_progress = [&](const Progress& progress) {
    if (progress.blocks_left == 1) processor.release();
  };
  const double start = seconds_of(CLOCK_PROCESS_CPUTIME_ID);
  compute_campaign(campaign,
                   {.output = output,
                    .force = true,
                    .workers = {&processor, 1},
                    .cluster = &meter,
                    .warn = quiet,
                    .on_progress = on_progress},
                   stop);
  return seconds_of(CLOCK_PROCESS_CPUTIME_ID) - start - meter.idle_seconds() - processor.computing_seconds();
}

double assist(Cluster& cluster, const char* campaign_file) {
  const Campaign campaign = read_team_campaign(cluster, campaign_file);
  CpuProcessor processor;
  const std::atomic<bool> stop = false;
  const double start = seconds_of(CLOCK_PROCESS_CPUTIME_ID);
  assist_campaign(cluster, campaign, {&processor, 1}, stop);
  return seconds_of(CLOCK_PROCESS_CPUTIME_ID) - start;
}

}  // namespace

int main(int argc, char** argv) {
  const std::unique_ptr<Cluster> cluster = join_cluster();
  if (argc != 3 || !cluster || cluster->size() != 2) {
    std::cerr << "usage: mpirun -n 2 leader_share CAMPAIGN.toml RESULTS.h5\n";
    return 2;
  }
  const double seconds = cluster->rank() == 0 ? lead(*cluster, argv[1], argv[2]) : assist(*cluster, argv[1]);
  std::cout << cluster->rank() << ' ' << seconds << '\n';
  cluster->finish();
}
