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

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

bool stop_was_asked() {
  return asked_to_stop != 0;
}

ProgressBar::ProgressBar() : terminal_(isatty(STDERR_FILENO) == 1) {}

double ProgressBar::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

bool ProgressBar::is_due() const {
  return elapsed() >= next_ && is_lead_process();
}

void ProgressBar::show(double fraction, const std::string& what) {
  next_ = elapsed() + (terminal_ ? 0.2 : 10);
  const std::string text = fmt::format("{}, {:.0f} s", what, elapsed());
  const std::string filled(static_cast<std::size_t>(20 * fraction), '#');
  std::fputs((terminal_ ? fmt::format("\r[{:<20}] {}\x1b[K", filled, text) : text + "\n").c_str(), stderr);
  shown_ = terminal_;
}

void ProgressBar::clear() {
  if (shown_) std::fputs("\r\x1b[K", stderr);
  shown_ = false;
}

ProgressMeter::ProgressMeter(const Problem& problem) {
  for (const Stage& stage : problem.stages) durations_.push_back(stage.duration);
  catch_stop_signals();
}

bool ProgressMeter::operator()(const Progress& progress) {
  if (is_due()) {
    // The steps are spread over about six decades of time, and so is the bar.
    const double within = std::log1p(1e6 * progress.stage_time / durations_[progress.stage - 1]) / std::log1p(1e6);
    show((static_cast<double>(progress.stage - 1) + within) / static_cast<double>(durations_.size()),
         fmt::format("stage {} of {} at {}, {} unknowns", progress.stage, durations_.size(),
                     format_time(progress.stage_time), progress.unknowns));
  }
  return !stop_was_asked();
}

}  // namespace oedo::cli
