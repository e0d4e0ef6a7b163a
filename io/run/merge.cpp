#include "io/run/merge.hpp"

#include <fmt/format.h>

#include "io/run/assembler.hpp"
#include "io/run/manifest.hpp"
#include "io/run/output_checks.hpp"
#include "io/run/status.hpp"
#include "io/run/work_lock.hpp"

namespace eccentra {

double merge_shards(const std::filesystem::path& output, bool force, const Warn& warn) {
  const WorkFolder folder(output);
  unfinished_header(folder);  // before the lock, which would make the folder
  const WorkLock lock(folder, std::nullopt, warn);
  lock.end_set_up();
  const ResultsHeader header = unfinished_header(folder);
  check_output(folder, header, force);

  const BlockPlan plan(header);
  BlockStore store(plan, fingerprint(header));
  const RunStatus status = survey_work(folder, plan, store, warn);
  if (!status.missing_shards.empty())
    throw InputError(
        output.string(),
        fmt::format("missing or unfinished shards: {} (of {}). Run each with --shard I/{}, then merge again",
                    number_ranges(status.missing_shards), status.shards, status.shards));
  if (status.blocks_left > 0)
    throw InputError(output.string(),
                     "the run is unfinished and has no shards; repeat its `eccentra run` command");
  folder.remove_temporaries();
  check_disk_space(folder, header);

  Assembler assembler(folder, header, plan, store);
  assembler.catch_up(false);
  assembler.publish();
  return status.analyses;
}

}  // namespace eccentra
