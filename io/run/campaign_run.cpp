#include "io/run/campaign_run.hpp"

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
#include "support/mention.hpp"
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
bool check_resumable(const WorkFolder& folder, const ResultsHeader& header, const RunSetup& setup) {
  const std::optional<std::string> obstacle = resume_obstacle(folder, header, setup.shard);
  if (obstacle && !setup.restart)
    throw InputError(folder.output().string(),
                     fmt::format("an unfinished run is kept in {}, but {}, or start over with {}",
                                 folder.path().string(), *obstacle, mention::toggle("restart")));
  return obstacle.has_value();
}

/// Leaves the folder with this campaign's manifest and no other campaign's work.
void prepare_folder(const WorkFolder& folder, const WorkLock& lock, const ResultsHeader& header,
                    const RunSetup& setup) {
  const bool obstacle = check_resumable(folder, header, setup);
  if (obstacle) lock.hold_all();
  if (!setup.shard || obstacle) folder.remove_temporaries();
  if (setup.restart) {
    for (const JournalFile& journal : folder.journals())
      if (obstacle || !setup.shard || journal.shard == setup.shard) std::filesystem::remove(journal.path);
  }
  if (obstacle || (!setup.shard && folder.journals().empty())) folder.remove_values();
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
std::string earlier_backends(const RunSetup& setup) {
  std::string earlier;
  for (const JournalFile& journal : journals_for(WorkFolder(setup.output), setup.shard))
    if (const auto header =
            setup.restart ? std::nullopt : read_journal_header(PosixFile(journal.path, O_RDONLY)))
      add_backends(earlier, header->backend);
  return earlier;
}

std::optional<InelasticShape> yielding_shape(const Campaign& campaign) {
  const Work work = family_of(campaign)->work(campaign.grid, campaign.grid.size() - 1, 1, {0});
  if (work.yielding.empty()) return std::nullopt;
  return work.yielding.front().systems(campaign.records->load_components(0), campaign.solver).shape;
}

Progress compute(const Campaign& campaign, ResultsHeader header, const WorkFolder& folder,
                 const BlockStore& store, Ledger& ledger, const RunSetup& setup, std::atomic<bool>& stop) {
  ledger.begin(setup.shard.value_or(Shard{}));
  if (setup.cluster != nullptr) {
    lead_team(*setup.cluster, folder, ledger, campaign, store.plan(), setup.workers, stop);
  } else {
    work_through(ledger, campaign, store.plan(), setup.workers);
  }
  const bool whole = !setup.shard && ledger.progress().blocks_left == 0;
  if (!whole || stop) ledger.flush();  // after a stop, a kill may follow before the file is whole
  header.backend = ledger.backends();
  if (whole) publish_results(folder, std::move(header), store, ledger.values());
  return ledger.progress();
}

}  // namespace

Progress compute_campaign(const Campaign& campaign, const RunSetup& setup, std::atomic<bool>& stop) {
  ResultsHeader header = run_header(campaign, setup.workers.processor->description());
  const WorkFolder folder(setup.output);
  check_output(folder, header, setup.force);
  if (setup.cluster != nullptr) header.backend = gather_team(*setup.cluster, header, earlier_backends(setup));

  StopRequests requests(folder);  // before the lock, which tells others that they may make one
  const WorkLock lock(folder, setup.shard, setup.warn);
  const EmptyFolderGuard guard(folder, lock);
  check_output(folder, header, setup.force);  // another run may have finished meanwhile
  prepare_folder(folder, lock, header, setup);

  BlockStore store(folder, header);
  if (!folder.read_manifest())  // only the journals can now say whose work this is
    for (const JournalFile& journal : folder.journals()) store.check_owner(journal.path);
  folder.write_manifest(header);
  const std::vector<JournalFile> journals = journals_for(folder, setup.shard);
  const bool alone = !setup.shard && setup.cluster == nullptr;
  Ledger ledger(
      {store, folder.new_journal(setup.shard), alone ? ValuesFile::Role::alone : ValuesFile::Role::sharing,
       WorkingSet(campaign, store.plan(), setup.workers), *setup.workers.processor, header.backend},
      stop, [&](const Progress& progress) {
        if (requests.has_new()) stop = true;
        if (setup.on_progress) setup.on_progress(progress);
      });
  if (setup.shard) ledger.announce();
  lock.end_set_up();

  store.load(journals, setup.warn);
  try {
    return compute(campaign, header, folder, store, ledger, setup, stop);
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

void rehearse_campaign(const Campaign& campaign, const RunSetup& setup) {
  const ResultsHeader header = run_header(campaign, "");
  const WorkFolder folder(setup.output);
  check_output(folder, header, true);
  check_writable(folder);
  check_resumable(folder, header, setup);
  check_disk_space(folder, header);
  if (!setup.force && std::filesystem::exists(folder.output()))
    setup.warn(folder.output().string() + " already exists, so the run will need " +
               mention::toggle("force") + " or another output");
  if (!setup.shard && WorkLock::is_held(folder))
    setup.warn("another process is running on " + folder.output().string() +
               ", so the run would be refused now");
}

ProcessorRequest processor_request(const Campaign& campaign, const RunSetup& setup) {
  const std::size_t threads = setup.workers.threads;
  const Cluster::Seat seat = setup.cluster != nullptr ? setup.cluster->seat() : Cluster::Seat{};
  const std::size_t sharers = threads * setup.shard.value_or(Shard{}).count *
                              static_cast<std::size_t>(setup.cluster != nullptr ? setup.cluster->size() : 1);
  const auto cpu_seconds = [&campaign, sharers] {
    return estimate_cpu_seconds(campaign, BlockPlan(run_header(campaign, "")), 0.05) /
           static_cast<double>(sharers);
  };
  const bool leads = setup.cluster == nullptr || setup.cluster->rank() == 0;
  return {.local_rank = seat.local_rank,
          .local_ranks = seat.local_ranks,
          .modes = family_of(campaign)->systems(campaign.grid, campaign.grid.size() - 1, 1).modes,
          .threads = threads,
          .cpu_seconds = cpu_seconds,
          .earlier = earlier_work(split_backends(leads ? earlier_backends(setup) : "")),
          .yielding = yielding_shape(campaign)};
}

void warn_of_promotions(const Campaign& campaign, const Progress& progress, const Warn& warn) {
  if (progress.promoted > 0 && campaign.solver.precision == Precision::binary32)
    warn(
        fmt::format("{} analyses were done in double precision, since single could have missed the tolerance",
                    readable_count(static_cast<double>(progress.promoted))));
}

void warn_of_losses(const Campaign& campaign, const std::filesystem::path& file, const Warn& warn) {
  const Description about = family_of(campaign)->about();
  if (about.statuses.empty()) return;
  for (const std::string& caution : run_cautions(*open_results(file), about)) warn(caution);
}

}  // namespace eccentra
