#include "support/module.hpp"

#include <dlfcn.h>

#include <filesystem>

namespace eccentra {

ModuleEntry load_module(const std::string& name, const char* function) {
  std::error_code error;
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", error);
  const std::filesystem::path file =
      program.parent_path().parent_path() / "lib/eccentra" / ("eccentra_" + name + ".so");
  if (!std::filesystem::exists(file, error)) return {nullptr, module_not_built};
  void* module = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);  // MPI's own plug-ins need its symbols
  void* address = module == nullptr ? nullptr : dlsym(module, function);
  return {address, address == nullptr ? dlerror() : ""};
}

}  // namespace eccentra
