#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <filesystem>

#include "formats/case/case.hpp"
#include "solver/engine.hpp"
#include "speed/timing.hpp"

namespace oedo::speed {
namespace {

/// A synthetic creeping clay, with vertical and radial flow.
constexpr std::string_view specimen = R"(
specimen = { height = "20 mm", diameter = "63.5 mm", drainage = "top", initial_stress = "100 kPa" }
drain = { diameter = "10 mm", strain = "free" }
stage = [{ stress = "200 kPa", duration = "1 d" }]
[soil]
model = "isotache"
void_ratio = 2.0
OCR = 1.2
Cc = 0.9
Cr = 0.09
Calpha = 0.036
permeability = { law = "log", kv = "1e-9 m/s", Ck = 1.0 }
)";

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

struct Measure {
  double unknowns = 0;
  double iterations = 0;
  double seconds = 0;
  double bytes = 0;
};

/// Each size needs a process of its own, for its peak memory.
Measure measure(std::size_t cells, int ranks) {
  const std::string launcher =
      ranks > 1 ? fmt::format("mpirun {}-n {} ", geteuid() == 0 ? "--allow-run-as-root " : "", ranks) : "";
  const std::string command =
      fmt::format("{}'{}' worker {}", launcher, std::filesystem::read_symlink("/proc/self/exe").string(), cells);
  std::FILE* output = popen(command.c_str(), "r");
  Measure found;
  const int read = output == nullptr ? 0
                                     : std::fscanf(output, "%lf %lf %lf %lf", &found.unknowns, &found.iterations,
                                                   &found.seconds, &found.bytes);
  if (output == nullptr || pclose(output) != 0 || read != 4) throw std::runtime_error(command + " failed");
  return found;
}

}  // namespace

/// Sets up the mesh and takes three backward Euler steps of 30 s up a ramp. They are long, so that the matrix is as
/// hard for the preconditioner as in the late steps of a run.
void finite_element_worker(std::size_t cells) {
  const Problem problem = read_case({"speed", std::string(specimen)}).problem;
  const SolveOptions options;
  Module& module = axisymmetric_module();
  const auto run = [&](std::size_t size, Effort& effort) {
    const std::unique_ptr<Discretisation> space = module.discretise(problem, options, size, 1);
    Array state = space->initial_state();
    space->begin_stage(state, problem.stages.front());
    for (int step = 1; step <= 3; ++step) {
      const Array previous = state;
      const ImplicitStep equations{.rate_factor = 1.0 / 30,
                                   .base = previous,
                                   .previous = previous,
                                   .constraint = {Constraint::Kind::added_stress, 5.0 * step},
                                   .accuracy = {4e-7, 4e-4}};
      if (!space->solve(equations, state, effort)) throw std::runtime_error("a step did not converge");
    }
    return space->size().unknowns;
  };
  Effort warming;
  run(4, warming);  // Brings the libraries into memory, which is not to be counted.
  const double bytes = peak_bytes();
  Effort effort;
  const auto start = std::chrono::steady_clock::now();
  const std::size_t unknowns = run(cells, effort);
  const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (is_lead_process()) fmt::print("{} {} {} {}\n", unknowns, effort.iterations, seconds, peak_bytes() - bytes);
}

void finite_elements() {
  fmt::print("The axisymmetric engine, degree 2: set-up and three steps\n");
  if (!axisymmetric_is_installed()) {
    fmt::print("  skipped: scripts/build --axisymmetric builds it\n");
    return;
  }
  Measure first;
  for (const std::size_t cells : {48, 160, 512}) {
    const Measure one = measure(cells, 1);
    if (first.unknowns == 0) first = one;
    const auto growth = [&](double Measure::*cost) {
      return one.*cost / one.unknowns / (first.*cost / first.unknowns);
    };
    fmt::print(
        "  {:8} unknowns, {} iterations: {:6.2f} s, {:5.0f} MiB; per unknown {:.2f} x the time and {:.2f} x the "
        "memory; two ranks {:.2f} x as fast\n",
        one.unknowns, one.iterations, one.seconds, one.bytes / (1 << 20), growth(&Measure::seconds),
        growth(&Measure::bytes), one.seconds / measure(cells, 2).seconds);
    std::fflush(stdout);
  }
}

}  // namespace oedo::speed
