#include "studies/workers.hpp"

#include <sched.h>

#include <atomic>
#include <future>
#include <mutex>
#include <utility>
#include <vector>

namespace oedo::studies {
namespace {

/// This thread is one of several that share some work, so the cores are taken.
thread_local bool is_sharing = false;

}  // namespace

std::size_t available_cores() {
#if OEDO_THREADS
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) == 0) return static_cast<std::size_t>(CPU_COUNT(&cores));
#endif
  return 1;
}

void Workers::each(std::size_t count, const std::function<void(std::size_t)>& task) const {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t done = 0;
  std::exception_ptr fault;
  const std::size_t threads = is_sharing ? 1 : std::min(jobs, count);
  const auto work = [&] {
    const bool was_sharing = std::exchange(is_sharing, is_sharing || threads > 1);
    try {
      for (std::size_t index = next++; index < count; index = next++) {
        check();
        task(index);
        const std::lock_guard lock(mutex);
        if (progress) progress(++done, count);
      }
    } catch (...) {
      next = count;
      const std::lock_guard lock(mutex);
      fault = std::current_exception();
    }
    is_sharing = was_sharing;
  };
#if OEDO_THREADS
  std::vector<std::future<void>> others;
  for (std::size_t job = 1; job < threads; ++job) others.push_back(std::async(std::launch::async, work));
  work();
  for (const std::future<void>& other : others) {
    // Python hears of Ctrl-C only on the thread that called, which must therefore go on asking.
    while (other.wait_for(std::chrono::milliseconds(50)) == std::future_status::timeout) {
      if (stop_asked) stop_asked();
    }
  }
#else
  work();
#endif
  if (fault) std::rethrow_exception(fault);
}

Solution Workers::solve(const Problem& problem, SolveOptions options) const {
  if (!options.distribute && jobs > 1 && !problem.survey.is_empty())
    options.distribute = [this](std::size_t count, const auto& task, std::span<double> /*results*/) {
      quiet().each(count, task);
    };
  if (!stop_asked) return oedo::solve(problem, options);
  options.monitor = [this, own = std::move(options.monitor)](const Progress& now) {
    return !stop_asked() && (!own || own(now));
  };
  Solution solution = oedo::solve(problem, options);
  check();
  return solution;
}

}  // namespace oedo::studies
