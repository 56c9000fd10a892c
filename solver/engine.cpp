#include "solver/engine.hpp"

#include <dlfcn.h>

#include <filesystem>

namespace oedo {
namespace {

Module* loaded = nullptr;

constexpr std::string_view remedy =
    "Install the package oedo-axisymmetric, or run scripts/build --axisymmetric, which installs deal.II (about 2 GB) "
    "and builds it.";

/// Beside the program, as it is built, or where it is installed.
std::filesystem::path module_path() {
  constexpr std::string_view name = "liboedo_axisymmetric.so";
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  return std::filesystem::exists(folder / name, ignored) ? folder / name : folder / OEDO_TO_MODULE / name;
}

}  // namespace

bool axisymmetric_is_installed() {
  std::error_code ignored;
  return std::filesystem::exists(module_path(), ignored);
}

Module& axisymmetric_module() {
  if (loaded != nullptr) return *loaded;
  const auto refusal = [](const std::string& what) {
    return EngineUnavailable("this case needs the axisymmetric engine, which " + what + ". " + std::string(remedy));
  };
  if (!axisymmetric_is_installed()) throw refusal("this build does not have");
  // Open MPI's own plug-ins must be able to see its symbols.
  void* library = dlopen(module_path().c_str(), RTLD_LAZY | RTLD_GLOBAL);
  void* entry = library != nullptr ? dlsym(library, "oedo_module") : nullptr;
  if (entry == nullptr) throw refusal(std::string("cannot be loaded: ") + dlerror());
  loaded = reinterpret_cast<ModuleEntry>(entry)(OEDO_VERSION);
  if (loaded == nullptr) throw refusal("was built for another version of oedo");
  return *loaded;
}

bool is_lead_process() {
  return loaded == nullptr || loaded->rank() == 0;
}

void abandon_other_processes() {
  if (loaded != nullptr && loaded->ranks() > 1) loaded->abort();
}

}  // namespace oedo
