#include "io/cluster/join.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "io/cluster/mpi_module.hpp"
#include "support/errors.hpp"
#include "support/module.hpp"
#include "support/system.hpp"

namespace eccentra {
namespace {

/// The number of ranks that the launcher started: Open MPI's, MPICH's or Slurm's.
long launched_ranks() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"})
    if (const char* size = std::getenv(name)) return std::strtol(size, nullptr, 10);
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  return tasks != nullptr && std::getenv("PMIX_RANK") != nullptr ? std::strtol(tasks, nullptr, 10) : 1;
}

}  // namespace

std::unique_ptr<Cluster> join_cluster() {
  const long ranks = launched_ranks();
  if (ranks <= 1) return nullptr;
  const ModuleEntry entry = load_module("mpi", "eccentra_join_mpi");
  if (entry.address == nullptr)
    throw InputError(
        fmt::format("this process is one of {} ranks, but MPI is unusable: {}. Start each process by itself "
                    "with --shard I/{} and join the parts with `eccentra merge`, or build eccentra from "
                    "source against this machine's MPI, which a ready-made wheel lacks",
                    ranks, entry.failure, ranks));
  std::unique_ptr<Cluster> cluster(
      reinterpret_cast<decltype(&eccentra_join_mpi)>(entry.address)(allowed_processors()));
  if (cluster->size() != ranks) {
    cluster->finish();
    throw InputError(
        fmt::format("{} ranks were started, but MPI sees {}; use the launcher of the MPI library that "
                    "the program was built with",
                    ranks, cluster->size()));
  }
  return cluster;
}

}  // namespace eccentra
