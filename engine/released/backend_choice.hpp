#pragma once

#include "engine/released/backend.hpp"
#include "kernels/choose_processor.hpp"

namespace eccentra {

/// ProcessorRequest describes the members.
struct BackendRequest {
  std::string name = "auto";
  std::vector<std::string> devices;
  std::size_t local_rank = 0;
  std::size_t local_ranks = 1;
  std::size_t modes = 2;
  std::size_t threads = 0;
  std::function<double()> cpu_seconds;
  std::vector<std::string> earlier;  ///< The descriptions of the back ends that computed unfinished work.
  std::optional<InelasticShape> yielding;
};

/// The choice of choose_processor(), on this machine or among the devices that `list` gives.
std::unique_ptr<Backend> choose_backend(const BackendRequest& request, const SolverSettings& settings,
                                        const Warn& warn, const ListDevices& list = {},
                                        const TryDevice& trial = {});

}  // namespace eccentra
