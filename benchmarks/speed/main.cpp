#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "speed/timing.hpp"

namespace oedo::speed {
namespace {

class MedianCollector : public benchmark::BenchmarkReporter {
 public:
  explicit MedianCollector(std::vector<double>& medians) : medians_(medians) {}
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.aggregate_name == "median") medians_[std::stoul(run.run_name.function_name)] = run.GetAdjustedRealTime();
    }
  }

 private:
  std::vector<double>& medians_;
};

}  // namespace

std::vector<double> time_together(const std::vector<std::function<void()>>& works, double seconds_each) {
  benchmark::ClearRegisteredBenchmarks();
  for (std::size_t i = 0; i < works.size(); ++i) {
    const auto loop = [&work = works[i]](benchmark::State& state) {
      while (state.KeepRunning()) work();
    };
    benchmark::RegisterBenchmark(std::to_string(i).c_str(), loop)
        ->Unit(benchmark::kSecond)
        ->MinTime(seconds_each)
        ->Repetitions(9);
  }
  std::vector<double> medians(works.size());
  MedianCollector collector(medians);
  benchmark::RunSpecifiedBenchmarks(&collector);
  return medians;
}

double peak_memory(const std::function<void()>& work) {
  malloc_trim(0);
  const pid_t child = fork();
  if (child == 0) {
    work();
    _exit(0);
  }
  rusage usage{};
  wait4(child, nullptr, 0, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

}  // namespace oedo::speed

int main(int count, char** arguments) try {
  using namespace oedo::speed;
  if (count == 3 && std::string_view(arguments[1]) == "worker") {
    finite_element_worker(std::stoul(arguments[2]));
    return 0;
  }
  std::string shuffle = "--benchmark_enable_random_interleaving=true";
  std::array<char*, 2> flags{arguments[0], shuffle.data()};
  int flag_count = flags.size();
  benchmark::Initialize(&flag_count, flags.data());

  const std::vector<std::pair<std::string_view, void (*)()>> benchmarks{
      {"laws", laws}, {"cvode", against_cvode}, {"axisymmetric", finite_elements}};
  bool ran = false;
  for (const auto& [name, run] : benchmarks) {
    if (count > 1 && name != arguments[1]) continue;
    run();
    ran = true;
  }
  if (ran) return 0;
  fmt::print(stderr, "Usage: oedo-speed [NAME], where NAME is one of:\n");
  for (const auto& entry : benchmarks) fmt::print(stderr, "  {}\n", entry.first);
  return 2;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 1;
}
