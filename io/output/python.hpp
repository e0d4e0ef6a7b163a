#pragma once

#include <string>

namespace eccentra {

/// The Python that fetches records, and draws where gnuplot cannot: the one that was set, or else
/// $ECCENTRA_PYTHON, or else python3.
std::string python_program();

/// Must precede any work that uses it.
void set_python_program(const std::string& path);

}  // namespace eccentra
