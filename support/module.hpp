#pragma once

#include <string>

namespace eccentra {

inline constexpr const char* module_not_built = "not built";

struct ModuleEntry {
  void* address = nullptr;
  std::string failure;  ///< Why the address is null: `module_not_built`, or what the loader said.
};

/// Finds a function in one of the program's optional modules, `eccentra_<name>.so`, which lie in
/// ../lib/eccentra from the executable. They hold all that needs a library which a machine may lack. A module
/// stays loaded.
ModuleEntry load_module(const std::string& name, const char* function);

}  // namespace eccentra
