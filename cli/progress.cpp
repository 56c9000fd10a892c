#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <cmath>
#include <csignal>
#include <ctime>

#include "io/format.hpp"
#include "solver/engine.hpp"

namespace oedo::cli {
namespace {

std::atomic<std::time_t> asked_to_stop{0};

/// A launcher may pass on a signal that has already arrived, so only a later one counts as insisting.
void on_signal(int signal) {
  const std::time_t now = std::time(nullptr);
  if (asked_to_stop == 0) asked_to_stop = now;
  if (signal == SIGINT && now > asked_to_stop + 1) _exit(128 + signal);
}

}  // namespace

ProgressMeter::ProgressMeter(const Problem& problem) : terminal_(isatty(STDERR_FILENO) == 1) {
  for (const Stage& stage : problem.stages) durations_.push_back(stage.duration);
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

bool ProgressMeter::operator()(const Progress& progress) {
  const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  if (elapsed >= next_ && is_lead_process()) {
    next_ = elapsed + (terminal_ ? 0.2 : 10);
    const std::string text =
        fmt::format("stage {} of {} at {}, {} unknowns, {:.0f} s", progress.stage, durations_.size(),
                    format_time(progress.stage_time), progress.unknowns, elapsed);
    // The steps are spread over about six decades of time, and so is the bar.
    const double within = std::log1p(1e6 * progress.stage_time / durations_[progress.stage - 1]) / std::log1p(1e6);
    const auto filled = static_cast<std::size_t>(20 * (static_cast<double>(progress.stage - 1) + within) /
                                                 static_cast<double>(durations_.size()));
    std::fputs((terminal_ ? fmt::format("\r[{:<20}] {}\x1b[K", std::string(filled, '#'), text) : text + "\n").c_str(),
               stderr);
    shown_ = terminal_;
  }
  return asked_to_stop == 0;
}

void ProgressMeter::clear() {
  if (shown_) std::fputs("\r\x1b[K", stderr);
  shown_ = false;
}

}  // namespace oedo::cli
