#include "io/run/campaign_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <memory>

#include "cli/campaigns/progress_display.hpp"
#include "cli/campaigns/signals.hpp"
#include "cli/commands.hpp"
#include "cli/options/hardware.hpp"
#include "engine/campaign/campaign.hpp"
#include "engine/campaign/preflight.hpp"
#include "engine/campaign/threads.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/cluster/join.hpp"
#include "io/run/team.hpp"
#include "kernels/choose_processor.hpp"
#include "support/readable.hpp"

namespace eccentra::cli {
namespace {

constexpr std::size_t most_shards = 1'000'000;

struct RunArguments {
  std::string campaign;
  std::optional<std::string> output;
  HardwareOptions hardware;
  std::optional<std::string> shard;
  bool restart = false;
  bool force = false;
  bool dry_run = false;
};

std::optional<Shard> parse_shard(const std::optional<std::string>& text) {
  if (!text) return std::nullopt;
  Shard shard{0, 0};
  const char* end = text->data() + text->size();
  const char* slash = std::from_chars(text->data(), end, shard.number).ptr;
  const bool whole = slash != end && *slash == '/' && std::from_chars(slash + 1, end, shard.count).ptr == end;
  if (!whole || shard.number < 1 || shard.number > shard.count || shard.count > most_shards)
    throw InputError(
        "--shard " + *text,
        fmt::format("write I/N, such as 2/8, where I counts from 1 to N and N is at most {}", most_shards));
  return shard;
}

std::string campaign_size(const Campaign& campaign) {
  const std::vector<RecordInfo>& records = campaign.records->index();
  const auto synthetic = std::ranges::count_if(records, &RecordInfo::synthetic);
  return fmt::format("{} x {}{}", readable_count(campaign.grid.size() / campaign.grid.storeys(), "system"),
                     readable_count(records.size(), "record"),
                     synthetic > 0 ? fmt::format(", {} of them synthetic", synthetic) : "");
}

void print_size(const Campaign& campaign) {
  const ResultsHeader header = results_header(campaign, "");
  print(fmt::format("analyses        {} ({})\nresults size    {}\n", readable_count(analysis_count(header)),
                    campaign_size(campaign), readable_bytes(payload_bytes(header))));
}

void print_estimate(const Campaign& campaign, const RunSetup& setup) {
  const std::size_t shards = setup.shard.value_or(Shard{}).count;
  const double seconds = estimate_cpu_seconds(campaign, BlockPlan(run_header(campaign, ""))) /
                         static_cast<double>(setup.workers.threads * shards);
  print(fmt::format("back end        {}\nestimated time  {}{} on {} of this CPU\n",
                    setup.workers.processor->description(), readable_duration(seconds),
                    shards > 1 ? " a shard" : "", readable_count(setup.workers.threads, "thread")));
}

ExitCode report_run(const Campaign& campaign, const RunSetup& setup, const Progress& progress,
                    double seconds) {
  warn_of_promotions(campaign, progress, note);
  if (progress.blocks_left > 0) {
    note(fmt::format("stopped with {} of {} analyses done and kept; the same command resumes",
                     readable_count(progress.analyses_done), readable_count(progress.analyses)));
    return ExitCode::run_failed;
  }
  const std::string done =
      fmt::format("{} analyses in {}", readable_count(progress.analyses_done - progress.analyses_resumed),
                  readable_duration(seconds));
  note(setup.shard ? fmt::format("shard {}/{} is done: {}. When all are, `eccentra merge` makes {}",
                                 setup.shard->number, setup.shard->count, done, setup.output.string())
                   : fmt::format("wrote {}: {}", setup.output.string(), done));
  if (!setup.shard) warn_of_losses(campaign, setup.output, warn);
  return ExitCode::done;
}

ExitCode lead_run(const Campaign& campaign, RunSetup setup, std::atomic<bool>& stop) {
  const auto start = std::chrono::steady_clock::now();
  Progress progress;
  {
    ProgressDisplay display;
    bool announced = false;
    setup.on_progress = [&](const Progress& now) {
      if (!std::exchange(announced, true))
        note(fmt::format(
            "{}, by {} on {} with {}{}", campaign_size(campaign), name_of(campaign.solver.method),
            setup.workers.processor->description(), readable_count(setup.workers.threads, "thread"),
            setup.cluster != nullptr ? fmt::format(" on rank 0 of {}", setup.cluster->size()) : ""));
      display.show(now);
    };
    progress = compute_campaign(campaign, setup, stop);
  }
  return report_run(campaign, setup, progress,
                    std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}

ExitCode run_as_rank(const RunArguments& arguments, Cluster* cluster, std::atomic<bool>& stop) {
  const bool leads = cluster == nullptr || cluster->rank() == 0;
  const std::optional<Shard> shard = parse_shard(arguments.shard);
  if (cluster != nullptr)
    agree_on_task(*cluster,
                  (shard ? fmt::format("--shard {}/{}", shard->number, shard->count) : "no --shard") +
                      (arguments.dry_run ? " and --dry-run" : ""));
  if (arguments.dry_run && !leads) return ExitCode::done;
  const std::size_t threads =
      arguments.hardware.thread_count(cluster != nullptr ? cluster->seat().processors : SIZE_MAX);
  const ThreadLimit limit(threads);
  std::string earlier;
  const Campaign campaign = leads ? read_campaign(arguments.campaign, warn)
                                  : read_team_campaign(*cluster, arguments.campaign, &earlier);
  RunSetup setup{.output = arguments.output.value_or(
                     std::filesystem::path(arguments.campaign).filename().replace_extension(".h5")),
                 .shard = shard,
                 .restart = arguments.restart,
                 .force = arguments.force,
                 .workers = {.threads = threads},
                 .cluster = cluster,
                 .warn = warn};
  if (leads)
    preflight(campaign, warn, [&] {
      if (!arguments.dry_run) return;
      print_size(campaign);
      rehearse_campaign(campaign, setup);
    });
  ProcessorRequest request = processor_request(campaign, setup);
  if (!leads) request.earlier = earlier_work(split_backends(earlier));
  request.name = arguments.hardware.backend;
  request.devices = arguments.hardware.devices;
  const std::unique_ptr<Processor> processor = choose_processor(request, campaign.solver, warn);
  setup.workers.processor = processor.get();
  if (!leads) {
    assist_campaign(*cluster, campaign, setup.workers, stop, warn);
  } else if (arguments.dry_run) {
    print_estimate(campaign, setup);
  } else {
    return lead_run(campaign, setup, stop);
  }
  return ExitCode::done;
}

ExitCode run(const RunArguments& arguments) {
  survive_file_size_limit();
  std::atomic<bool> never = false;  // a dry run has nothing to keep, so a signal ends it at once
  std::atomic<bool>& stop = arguments.dry_run ? never : stop_on_signals();
  const std::unique_ptr<Cluster> cluster = join_cluster();
  if (!cluster) return run_as_rank(arguments, nullptr, stop);
  try {
    const ExitCode code = run_as_rank(arguments, cluster.get(), stop);
    cluster->finish();
    return code;
  } catch (const std::exception& error) {  // the other ranks would wait for this one for ever
    note(fmt::format("error on rank {}: {}", cluster->rank(), cause_of(error)));
    const bool bad_input = dynamic_cast<const InputError*>(&error) != nullptr;
    cluster->abort(static_cast<int>(bad_input ? ExitCode::bad_input : ExitCode::run_failed));
    throw;
  }
}

}  // namespace

void add_run_command(const Command& program) {
  const Command command = program.subcommand("run", "Run a campaign, or resume it");
  RunArguments& arguments = command.runs(run);
  command.option("campaign FILE", arguments.campaign, "The campaign file; `eccentra init` writes one")
      .required();
  command.option("-o,--output FILE", arguments.output,
                 "The results file; by default the campaign's name with .h5");
  arguments.hardware.declare(command);
  command.option("--shard I/N", arguments.shard,
                 "Compute part I of N, counting from 1, for `eccentra merge` to join");
  command.flag("--restart", arguments.restart, "Drop unfinished work and start over");
  command.flag("--force", arguments.force, "Replace a finished results file, once the new one is whole");
  command.flag("--dry-run", arguments.dry_run,
               "Check the campaign and print its count, size and estimated time");
  command.footer(
      "Example: eccentra run campaign.toml -o results.h5\nA run that is stopped or killed resumes with the "
      "same command. It also runs under mpirun.");
}

}  // namespace eccentra::cli
