#pragma once

#include <string>

namespace eccentra {

inline constexpr const char* module_not_built = "not built";

struct ModuleEntry {
  void* address = nullptr;
  std::string failure;  ///< Why the address is null: `module_not_built`, or what the loader said.
};

/// Finds a function in one of the optional modules, `eccentra_<name>.so`. They hold all that needs a library
/// which a machine may lack. A module stays loaded.
ModuleEntry load_module(const std::string& name, const char* function);

/// Says where the modules are, if not in ../lib/eccentra from the executable. The Python package and the
/// CMake package each call it at start-up, before any thread could load one.
void set_module_folder(const std::string& folder);

}  // namespace eccentra
