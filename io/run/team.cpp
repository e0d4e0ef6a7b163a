#include "io/run/team.hpp"

#include <future>
#include <set>

#include "engine/campaign/campaign.hpp"
#include "engine/cluster/packet.hpp"
#include "engine/cluster/ranks.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/run/loans.hpp"
#include "io/run/manifest.hpp"

namespace eccentra {
namespace {

/// See serve_ranks().
struct TokenFile {
  explicit TokenFile(const WorkFolder& folder) : path(folder.new_temporary()) { write_whole(path, {}); }
  TokenFile(const TokenFile&) = delete;
  TokenFile& operator=(const TokenFile&) = delete;
  ~TokenFile() {
    std::error_code ignored;
    std::filesystem::remove(path, ignored);
  }

  std::filesystem::path path;
};

}  // namespace

void agree_on_task(Cluster& cluster, const std::string& task) {
  if (cluster.rank() == 0) {
    ask_all_ranks(cluster, task);
    return;
  }
  if (const std::string leaders = await_message(cluster).bytes; leaders != task)
    throw InputError("this rank was started with " + task + ", but rank 0 with " + leaders +
                     ". The ranks of one job share one run; give all the same options, or start each shard "
                     "without mpirun");
  cluster.send(0, "");
}

std::string gather_team(Cluster& cluster, const ResultsHeader& header, const std::string& earlier) {
  PacketWriter call;
  call.put_array(manifest_text(header));
  call.put_array(earlier);
  const std::vector<std::string> answers = ask_all_ranks(cluster, call.bytes());
  std::string backends = header.backend;
  for (const std::string& backend : std::set(answers.begin(), answers.end())) add_backends(backends, backend);
  return backends;
}

void lead_team(Cluster& cluster, const WorkFolder& folder, Ledger& ledger, const Campaign& campaign,
               const BlockPlan& plan, const Workers& workers, std::atomic<bool>& stop) {
  const TokenFile token(folder);
  std::atomic<bool> failed = false;
  std::future<void> own_work = std::async(std::launch::async, [&] {
    try {
      work_through(ledger, campaign, plan, workers);
    } catch (...) {
      failed = true;
      throw;
    }
  });
  try {
    serve_ranks(cluster, ledger, token.path, stop, failed);
  } catch (...) {
    stop = true;  // or leaving this scope would wait for the whole campaign
    throw;
  }
  own_work.get();
}

Campaign read_team_campaign(Cluster& cluster, const std::filesystem::path& campaign_file,
                            std::string* earlier) {
  const std::string bytes = await_message(cluster).bytes;
  PacketReader call(bytes);
  const std::optional<ResultsHeader> leaders = parse_manifest(call.get_array<std::string>());
  if (earlier != nullptr) *earlier = call.get_array<std::string>();
  if (!leaders) throw RunError("cannot understand rank 0; do all ranks run the same program?");
  Campaign campaign = read_campaign(campaign_file, [](const std::string& /*rank 0 has said it*/) {});
  const ResultsHeader header = run_header(campaign, "");
  if (fingerprint(header) != fingerprint(*leaders))
    throw InputError(campaign_file.string(), "from rank 0 to this rank, " +
                                                 describe_change(*leaders, header) +
                                                 ". Give every machine the same files and program");
  return campaign;
}

void assist_campaign(Cluster& cluster, const Campaign& campaign, const Workers& workers,
                     const std::atomic<bool>& stop, const Warn& warn) {
  cluster.send(0, workers.processor->description());
  const ResultsLayout layout(run_header(campaign, ""));
  RemoteExchange exchange(cluster, layout, workers, stop, warn);
  try {
    work_through(exchange, campaign, layout.plan(), workers);
    exchange.leave();
  } catch (...) {
    exchange.give_up();
    throw;
  }
}

}  // namespace eccentra
