#include "io/output/python.hpp"

#include <cstdlib>

namespace eccentra {
namespace {

std::string chosen_python;

}  // namespace

std::string python_program() {
  if (!chosen_python.empty()) return chosen_python;
  const char* named = std::getenv("ECCENTRA_PYTHON");
  return named != nullptr && *named != '\0' ? named : "python3";
}

void set_python_program(const std::string& path) { chosen_python = path; }

}  // namespace eccentra
