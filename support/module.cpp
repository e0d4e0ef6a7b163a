#include "support/module.hpp"

#include <dlfcn.h>

#include <filesystem>

#include "support/system.hpp"

namespace eccentra {
namespace {

std::filesystem::path& module_folder() {
  static std::filesystem::path folder = own_executable().parent_path().parent_path() / "lib/eccentra";
  return folder;
}

}  // namespace

void set_module_folder(const std::string& folder) { module_folder() = folder; }

ModuleEntry load_module(const std::string& name, const char* function) {
  std::error_code error;
  const std::filesystem::path file = module_folder() / ("eccentra_" + name + ".so");
  if (!std::filesystem::exists(file, error)) return {nullptr, module_not_built};
  void* module = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);  // MPI's own plug-ins need its symbols
  void* address = module == nullptr ? nullptr : dlsym(module, function);
  return {address, address == nullptr ? dlerror() : ""};
}

}  // namespace eccentra
