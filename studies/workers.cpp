#include "studies/workers.hpp"

#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

namespace oedo::studies {

void Workers::each(std::size_t count, const std::function<void(std::size_t)>& task) const {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t done = 0;
  std::exception_ptr fault;
  const auto work = [&] {
    try {
      for (std::size_t index = next++; index < count; index = next++) {
        task(index);
        const std::lock_guard lock(mutex);
        if (progress) progress(++done, count);
      }
    } catch (...) {
      next = count;
      const std::lock_guard lock(mutex);
      fault = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> others;
    for (std::size_t job = 1; job < std::min(jobs, count); ++job) others.emplace_back(work);
    work();
  }
  if (fault) std::rethrow_exception(fault);
}

}  // namespace oedo::studies
