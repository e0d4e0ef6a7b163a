#include "io/run/run.hpp"

#include "engine/released/backend_adapters.hpp"

namespace eccentra {
namespace {

RunSetup setup_of(const RunOptions& options, Processor* processor = nullptr) {
  const auto& [output, shard, restart, force, hardware, cluster, warn, on_progress] = options;
  return {output, shard, restart, force, {processor, hardware.threads}, cluster, warn, on_progress};
}

}  // namespace

Progress run_campaign(const Campaign& campaign, const RunOptions& options, std::atomic<bool>& stop) {
  return compute_campaign(campaign, setup_of(options, processor_of(*options.hardware.backend).get()), stop);
}

void rehearse_start(const Campaign& campaign, const RunOptions& options) {
  rehearse_campaign(campaign, setup_of(options));
}

BackendRequest backend_request(const Campaign& campaign, const RunOptions& options) {
  const ProcessorRequest own = processor_request(campaign, setup_of(options));
  return {own.name,    own.devices,     own.local_rank,           own.local_ranks, own.modes,
          own.threads, own.cpu_seconds, own.earlier.descriptions, own.yielding};
}

}  // namespace eccentra
