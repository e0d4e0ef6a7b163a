#pragma once

#include <vector>

#include "engine/cluster/cluster.hpp"

/// Starts MPI. The caller owns the result.
/// @param processors  Those that this process may run on.
extern "C" eccentra::Cluster* eccentra_join_mpi(const std::vector<int>& processors);
