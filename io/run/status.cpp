#include "io/run/status.hpp"

#include <algorithm>
#include <set>

#include "engine/campaign/campaign.hpp"
#include "io/results/results_file.hpp"
#include "io/run/work_lock.hpp"

namespace eccentra {

ResultsHeader unfinished_header(const WorkFolder& folder) {
  if (std::optional<ResultsHeader> header = folder.read_manifest()) {
    if (header->block_systems > 0) return std::move(*header);
    throw InputError(folder.path().string(),
                     "an earlier release began this run, and kept it in another form; finish it with that "
                     "release, or start over with `eccentra run --restart`");
  }
  if (folder.journals().empty())
    throw InputError(
        folder.output().string(),
        std::filesystem::exists(folder.output())
            ? "is finished already, and there is no unfinished work for it"
            : "no run has started with this output; give the name that follows -o in `eccentra run`");
  throw InputError(folder.path().string(),
                   "its manifest is missing or damaged; repeat the `eccentra run` command of any shard, "
                   "which writes it again and keeps the work");
}

RunStatus survey_work(const WorkFolder& folder, BlockStore& store, const Warn& warn) {
  RunStatus status{.unfinished = true};
  const BlockPlan& plan = store.plan();
  const std::vector<JournalFile> journals = folder.journals();
  store.load(journals, warn);
  for (const JournalFile& journal : journals)
    if (journal.shard) status.shards = std::max(status.shards, journal.shard->count);
  std::set<std::size_t> missing;
  plan.deal(std::max<std::size_t>(status.shards, 1), [&](std::size_t index, std::size_t shard) {
    const Block block = plan.at(index);
    const auto analyses = static_cast<double>(block.analyses);
    status.analyses += analyses;
    if (store.has(index)) {
      status.analyses_done += analyses;
      return;
    }
    ++status.blocks_left;
    if (status.shards > 0) missing.insert(shard);
  });
  status.missing_shards.assign(missing.begin(), missing.end());
  return status;
}

RunStatus run_status(const std::filesystem::path& output, const Warn& warn) {
  const WorkFolder folder(output);
  const bool finished = std::filesystem::exists(output);
  if (finished) {
    const double analyses = analysis_count(open_results(output)->header());
    if (!folder.read_manifest()) return {.finished = true, .analyses = analyses, .analyses_done = analyses};
  }
  BlockStore store(folder, unfinished_header(folder));
  RunStatus status = survey_work(folder, store, warn);
  status.finished = finished;
  status.running = WorkLock::is_held(folder);
  return status;
}

std::string number_ranges(const std::vector<std::size_t>& numbers) {
  std::string text;
  for (std::size_t first = 0, last = 0; first < numbers.size(); first = ++last) {
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    text += (text.empty() ? "" : ",") + std::to_string(numbers[first]);
    if (last > first) text += "-" + std::to_string(numbers[last]);
  }
  return text;
}

}  // namespace eccentra
