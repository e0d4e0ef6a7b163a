#include "io/run/merge.hpp"

#include <fmt/format.h>

#include "io/run/output_checks.hpp"
#include "io/run/publish.hpp"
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

  BlockStore store(folder, header);
  ValuesFile values(store.values_file(), store.layout(), ValuesFile::Role::alone, {});
  const RunStatus status = survey_work(folder, store, warn);
  if (!status.missing_shards.empty())
    throw InputError(
        output.string(),
        fmt::format("missing or unfinished shards: {} (of {}). Run each with --shard I/{}, then merge again",
                    number_ranges(status.missing_shards), status.shards, status.shards));
  if (status.blocks_left > 0)
    throw InputError(output.string(),
                     "the run is unfinished and has no shards; repeat its `eccentra run` command");
  publish_results(folder, header, store, values);
  return status.analyses;
}

}  // namespace eccentra
