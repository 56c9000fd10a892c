#include "solver/engine.hpp"

#include <dlfcn.h>

#include <array>
#include <atomic>
#include <csignal>
#include <filesystem>
#include <mutex>

namespace oedo {
namespace {

std::atomic<Module*> loaded_module = nullptr;

#ifdef __EMSCRIPTEN__
constexpr bool in_browser = true;
#else
constexpr bool in_browser = false;
#endif

/// Beside the program or the Python extension, as it is built, or where it is installed.
std::filesystem::path module_path() {
  constexpr std::string_view name = "liboedo_axisymmetric.so";
  std::error_code ignored;
  Dl_info holder{};
  const bool is_library = dladdr(&loaded_module, &holder) != 0 && std::string_view(holder.dli_fname).ends_with(".so");
  const std::filesystem::path folder =
      std::filesystem::canonical(is_library ? holder.dli_fname : "/proc/self/exe", ignored).parent_path();
  return std::filesystem::exists(folder / name, ignored) ? folder / name : folder / OEDO_TO_MODULE / name;
}

/// Starting PETSc and MPI resets the handlers of signals, which belong to the program.
class KeptSignals {
 public:
  KeptSignals() {
    for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], nullptr, &actions_[i]);
  }
  KeptSignals(const KeptSignals&) = delete;
  KeptSignals& operator=(const KeptSignals&) = delete;
  ~KeptSignals() {
    for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &actions_[i], nullptr);
  }

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGPIPE, SIGHUP, SIGQUIT};
  std::array<struct sigaction, signals.size()> actions_{};
};

}  // namespace

bool axisymmetric_is_installed() {
  if (in_browser) return false;
  std::error_code ignored;
  return std::filesystem::exists(module_path(), ignored);
}

Module& axisymmetric_module() {
  static std::mutex loading;
  const std::lock_guard lock(loading);
  if (loaded_module != nullptr) return *loaded_module;
  if (!axisymmetric_is_installed())
    throw EngineUnavailable(Note::error(in_browser ? "engine-not-in-browser" : "engine-not-installed"));
  const KeptSignals kept;
  // Open MPI's own plug-ins must be able to see its symbols.
  void* library = dlopen(module_path().c_str(), RTLD_LAZY | RTLD_GLOBAL);
  void* entry = library != nullptr ? dlsym(library, "oedo_module") : nullptr;
  if (entry == nullptr) throw EngineUnavailable(Note::error("engine-not-loaded", {{"error", dlerror()}}));
  loaded_module = reinterpret_cast<ModuleEntry>(entry)(OEDO_VERSION);
  if (loaded_module == nullptr) throw EngineUnavailable(Note::error("engine-of-other-version"));
  return *loaded_module;
}

bool is_lead_process() {
  return loaded_module == nullptr || loaded_module.load()->rank() == 0;
}

void abandon_other_processes() {
  if (loaded_module != nullptr && loaded_module.load()->ranks() > 1) loaded_module.load()->abort();
}

}  // namespace oedo
