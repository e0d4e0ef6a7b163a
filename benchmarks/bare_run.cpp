// Usage: bare_run CAMPAIGN OUTPUT
// Runs a campaign on one thread with no journal, lock or sync, to show what durability costs.

#include <cstdio>
#include <exception>
#include <span>

#include "engine/campaign/block_solver.hpp"
#include "engine/campaign/campaign.hpp"
#include "engine/campaign/threads.hpp"
#include "io/campaign/campaign_file.hpp"
#include "io/run/assembler.hpp"
#include "kernels/cpu/cpu_backend.hpp"

namespace eccentra {
namespace {

void run_barely(const char* campaign_file, const char* output) {
  const ThreadLimit limit(1);
  const Campaign campaign = read_campaign(campaign_file, [](const std::string& /*warning*/) {});
  CpuBackend backend;
  const ResultsHeader header = results_header(campaign, backend.description());
  const BlockPlan plan(header);
  BlockSolver solver(campaign, backend);
  ResultsWriter writer(output, header);
  for (std::size_t index = 0; index < plan.size(); ++index) {
    const Block block = plan.at(index);
    append_block(writer, block, solver.solve(std::span(&block, 1)).front().values);
  }
  writer.close();
}

}  // namespace
}  // namespace eccentra

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  eccentra::run_barely(argv[1], argv[2]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 3;
}
