#include "io/run/run.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "engine/campaign/campaign.hpp"
#include "engine/results/losses.hpp"
#include "io/results/results_file.hpp"
#include "io/run/manifest.hpp"
#include "io/run/output_checks.hpp"
#include "io/run/publish.hpp"
#include "io/run/stop_requests.hpp"
#include "io/run/team.hpp"
#include "io/run/work_lock.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {

/// Why the unfinished work in the folder cannot be carried on with, or nothing if it can.
std::optional<std::string> resume_obstacle(const WorkFolder& folder, const ResultsHeader& header,
                                           const std::optional<Shard>& shard) {
  const std::vector<JournalFile> journals = folder.journals();
  if (journals.empty()) return std::nullopt;
  const std::optional<ResultsHeader> before = folder.read_manifest();
  if (before && before->block_systems == 0)
    return "an earlier release began it, and kept it in another form. Finish it with that release";
  if (before && fingerprint(*before) != fingerprint(header))
    return fmt::format("since it began, {}. Undo that to resume", describe_change(*before, header));
  for (const JournalFile& journal : journals)
    if (shard && journal.shard && journal.shard->count != shard->count)
      return fmt::format("it began as {0} shards, not {1}. Resume it as {0} shards or without --shard",
                         journal.shard->count, shard->count);
  return std::nullopt;
}

/// @return Whether there is such an obstacle.
/// @throws InputError if there is, and the run is not to start over.
bool check_resumable(const WorkFolder& folder, const ResultsHeader& header, const RunOptions& options) {
  const std::optional<std::string> obstacle = resume_obstacle(folder, header, options.shard);
  if (obstacle && !options.restart)
    throw InputError(folder.output().string(),
                     fmt::format("an unfinished run is kept in {}, but {}, or start over with --restart",
                                 folder.path().string(), *obstacle));
  return obstacle.has_value();
}

/// Leaves the folder with this campaign's manifest and no other campaign's work.
void prepare_folder(const WorkFolder& folder, const WorkLock& lock, const ResultsHeader& header,
                    const RunOptions& options) {
  const bool obstacle = check_resumable(folder, header, options);
  if (obstacle) lock.hold_all();
  if (!options.shard || obstacle) folder.remove_temporaries();
  if (options.restart) {
    for (const JournalFile& journal : folder.journals())
      if (obstacle || !options.shard || journal.shard == options.shard) std::filesystem::remove(journal.path);
  }
  if (obstacle || (!options.shard && folder.journals().empty())) folder.remove_values();
  check_disk_space(folder, header);
}

/// Removes a folder that a failed start would otherwise leave with no work in it.
class EmptyFolderGuard {
 public:
  EmptyFolderGuard(const WorkFolder& folder, const WorkLock& lock) : folder_(folder), lock_(lock) {}
  EmptyFolderGuard(const EmptyFolderGuard&) = delete;
  EmptyFolderGuard& operator=(const EmptyFolderGuard&) = delete;
  ~EmptyFolderGuard() {
    try {
      if (!lock_.is_current() || !folder_.journals().empty()) return;
      lock_.hold_all();
      folder_.remove();
    } catch (const std::exception&) {  // another process is using it
    }
  }

 private:
  const WorkFolder& folder_;
  const WorkLock& lock_;
};

/// The journals whose blocks count for a run.
std::vector<JournalFile> journals_for(const WorkFolder& folder, const std::optional<Shard>& shard) {
  std::vector<JournalFile> journals = folder.journals();
  std::erase_if(journals,
                [&](const JournalFile& journal) { return shard && journal.shard && journal.shard != shard; });
  return journals;
}

/// Those that did the work which the run will carry on.
std::string earlier_backends(const RunOptions& options) {
  std::string earlier;
  for (const JournalFile& journal : journals_for(WorkFolder(options.output), options.shard))
    if (const auto header =
            options.restart ? std::nullopt : read_journal_header(PosixFile(journal.path, O_RDONLY)))
      add_backends(earlier, header->backend);
  return earlier;
}

std::optional<InelasticShape> yielding_shape(const Campaign& campaign) {
  const Workload work = campaign.model->workload(campaign.grid, campaign.grid.size() - 1, 1, {0});
  if (!work.yielding) return std::nullopt;
  return work.yielding(campaign.records->load_components(0), campaign.solver).shape;
}

Progress compute(const Campaign& campaign, ResultsHeader header, const WorkFolder& folder,
                 const BlockStore& store, Ledger& ledger, const RunOptions& options,
                 std::atomic<bool>& stop) {
  ledger.begin(options.shard.value_or(Shard{}));
  if (options.cluster != nullptr) {
    lead_team(*options.cluster, folder, ledger, campaign, store.plan(), options.hardware, stop);
  } else {
    work_through(ledger, campaign, store.plan(), options.hardware);
  }
  const bool whole = !options.shard && ledger.progress().blocks_left == 0;
  if (!whole || stop) ledger.flush();  // after a stop, a kill may follow before the file is whole
  header.backend = ledger.backends();
  if (whole) publish_results(folder, std::move(header), store, ledger.values());
  return ledger.progress();
}

}  // namespace

Progress run_campaign(const Campaign& campaign, const RunOptions& options, std::atomic<bool>& stop) {
  ResultsHeader header = run_header(campaign, options.hardware.backend->description());
  const WorkFolder folder(options.output);
  check_output(folder, header, options.force);
  if (options.cluster != nullptr)
    header.backend = gather_team(*options.cluster, header, earlier_backends(options));

  StopRequests requests(folder);  // before the lock, which tells others that they may make one
  const WorkLock lock(folder, options.shard, options.warn);
  const EmptyFolderGuard guard(folder, lock);
  check_output(folder, header, options.force);  // another run may have finished meanwhile
  prepare_folder(folder, lock, header, options);

  BlockStore store(folder, header);
  if (!folder.read_manifest())  // only the journals can now say whose work this is
    for (const JournalFile& journal : folder.journals()) store.check_owner(journal.path);
  folder.write_manifest(header);
  const std::vector<JournalFile> journals = journals_for(folder, options.shard);
  const bool alone = !options.shard && options.cluster == nullptr;
  Ledger ledger(
      {store, folder.new_journal(options.shard), alone ? ValuesFile::Role::alone : ValuesFile::Role::sharing,
       WorkingSet(campaign, store.plan(), options.hardware), *options.hardware.backend, header.backend},
      stop, [&](const Progress& progress) {
        if (requests.has_new()) stop = true;
        if (options.on_progress) options.on_progress(progress);
      });
  if (options.shard) ledger.announce();
  lock.end_set_up();

  store.load(journals, options.warn);
  try {
    return compute(campaign, header, folder, store, ledger, options, stop);
  } catch (const std::exception& error) {
    try {
      if (ledger.values().has_unsynced_blocks()) ledger.flush();
    } catch (const RunError&) {  // the first failure is the one to report
    }
    if (folder.journals().empty()) throw RunError(cause_of(error));
    throw RunError(fmt::format(
        "{}\nThe finished work is kept in {}; once the cause is removed, the same command resumes",
        cause_of(error), folder.path().string()));
  }
}

void rehearse_start(const Campaign& campaign, const RunOptions& options) {
  const ResultsHeader header = run_header(campaign, "");
  const WorkFolder folder(options.output);
  check_output(folder, header, true);
  check_writable(folder);
  check_resumable(folder, header, options);
  check_disk_space(folder, header);
  if (!options.force && std::filesystem::exists(folder.output()))
    options.warn(folder.output().string() +
                 " already exists, so the run will need --force or another output");
  if (!options.shard && WorkLock::is_held(folder))
    options.warn("another process is running on " + folder.output().string() +
                 ", so the run would be refused now");
}

BackendRequest backend_request(const Campaign& campaign, const RunOptions& options) {
  const std::size_t threads = options.hardware.threads;
  const Cluster::Seat seat = options.cluster != nullptr ? options.cluster->seat() : Cluster::Seat{};
  const std::size_t sharers =
      threads * options.shard.value_or(Shard{}).count *
      static_cast<std::size_t>(options.cluster != nullptr ? options.cluster->size() : 1);
  const auto cpu_seconds = [&campaign, sharers] {
    return estimate_cpu_seconds(campaign, BlockPlan(run_header(campaign, "")), 0.05) /
           static_cast<double>(sharers);
  };
  const bool leads = options.cluster == nullptr || options.cluster->rank() == 0;
  return {.local_rank = seat.local_rank,
          .local_ranks = seat.local_ranks,
          .modes = campaign.model->systems(campaign.grid, campaign.grid.size() - 1, 1).modes,
          .threads = threads,
          .cpu_seconds = cpu_seconds,
          .earlier = split_backends(leads ? earlier_backends(options) : ""),
          .yielding = yielding_shape(campaign)};
}

void warn_of_promotions(const Campaign& campaign, const Progress& progress, const Warn& warn) {
  if (progress.promoted > 0 && campaign.solver.precision == Precision::binary32)
    warn(
        fmt::format("{} analyses were done in double precision, since single could have missed the tolerance",
                    readable_count(static_cast<double>(progress.promoted))));
}

void warn_of_losses(const Campaign& campaign, const std::filesystem::path& file, const Warn& warn) {
  if (!campaign.model->can_fail()) return;
  for (const std::string& caution : run_cautions(*open_results(file), *campaign.model)) warn(caution);
}

}  // namespace eccentra
