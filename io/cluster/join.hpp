#pragma once

#include <memory>

#include "engine/cluster/cluster.hpp"

namespace eccentra {

/// Joins the MPI job that this process was started in; null if it is not one of several ranks. MPI lives in a
/// module that is loaded only then, so other runs neither wait for it nor need it installed.
/// @throws InputError if the process is one of several ranks but MPI cannot be used.
std::unique_ptr<Cluster> join_cluster();

}  // namespace eccentra
