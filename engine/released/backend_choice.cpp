#include "engine/released/backend_choice.hpp"

#include "engine/released/backend_adapters.hpp"

namespace eccentra {

std::unique_ptr<Backend> choose_backend(const BackendRequest& request, const SolverSettings& settings,
                                        const Warn& warn, const ListDevices& list, const TryDevice& trial) {
  const auto& [name, devices, rank, ranks, modes, threads, seconds, earlier, yielding] = request;
  return std::make_unique<ProcessorAsBackend>(choose_processor(
      {name, devices, rank, ranks, modes, threads, seconds, earlier_work(earlier), yielding}, settings, warn,
      list ? DeviceSource{list, trial, [] { return true; }} : DeviceSource{}));
}

}  // namespace eccentra
