#pragma once

#include <memory>
#include <string>
#include <vector>

#include "kernels/choose_processor.hpp"
#include "support/module.hpp"
#include "tests/cuda_double/control.hpp"

namespace eccentra::test {

inline const cuda_double::Control& double_control() {
  static void* const entry = load_module("cuda", "eccentra_cuda_double").address;
  if (entry == nullptr) throw RunError("the CUDA module beside this program is not the test double");
  return *reinterpret_cast<decltype(&eccentra_cuda_double)>(entry)();
}

/// Gives the double a new machine. Every back end on the old one must be gone.
inline void pose_as(const cuda_double::Settings& machine) { double_control().reset(machine); }

inline cuda_double::Tally tally() { return double_control().tally(); }

/// What `--backend cuda` gets on such a machine.
inline std::unique_ptr<Processor> cuda_on(const cuda_double::Settings& machine,
                                          const SolverSettings& settings = {}) {
  pose_as(machine);
  return choose_processor({"cuda"}, settings, [](const std::string& /*warning*/) {});
}

}  // namespace eccentra::test
