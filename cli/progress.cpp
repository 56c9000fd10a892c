#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cmath>
#include <csignal>
#include <ctime>
#include <utility>

#include "commands/job.hpp"

namespace oedo::cli {
namespace {

std::atomic<std::time_t> asked_to_stop{0};

/// A launcher may pass on a signal that has already arrived, so only a later one counts as insisting.
void on_signal(int signal) {
  const std::time_t now = std::time(nullptr);
  if (asked_to_stop == 0) asked_to_stop = now;
  if (signal == SIGINT && now > asked_to_stop + 1) _exit(128 + signal);
}

class ProgressBar {
 public:
  ~ProgressBar() {
    if (shown_) std::fputs("\r\x1b[K", stderr);
  }

  [[nodiscard]] bool is_due() const { return elapsed() >= next_ && commands::leads_processes(); }

  void show(double fraction, const std::string& what) {
    next_ = elapsed() + (terminal_ ? 0.2 : 10);
    const std::string text = fmt::format("{}, {:.0f} s{}", what, elapsed(), time_left(fraction));
    const std::string filled(static_cast<std::size_t>(20 * fraction), '#');
    std::fputs((terminal_ ? fmt::format("\r[{:<20}] {}\x1b[K", filled, text) : text + "\n").c_str(), stderr);
    shown_ = terminal_;
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] double elapsed() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// At the pace so far. A run that starts again on a finer mesh has a new pace, which takes a second look to know.
  std::string time_left(double fraction) {
    if (fraction < std::exchange(last_fraction_, fraction)) origin_ = {elapsed(), fraction};
    if (fraction <= origin_.fraction) return "";
    const double seconds = (1 - fraction) * (elapsed() - origin_.seconds) / (fraction - origin_.fraction);
    if (seconds < 100) return fmt::format(", about {:.0f} s to go", std::ceil(seconds));
    return seconds < 6000 ? fmt::format(", about {:.0f} min to go", seconds / 60)
                          : fmt::format(", about {:.0f} h to go", seconds / 3600);
  }

  bool terminal_ = isatty(STDERR_FILENO) == 1;
  bool shown_ = false;
  Clock::time_point start_ = Clock::now();
  double next_ = 2;  ///< When to show it next [s].
  struct {
    double seconds = 0;
    double fraction = 0;
  } origin_;  ///< What the pace is measured from.
  double last_fraction_ = 0;
};

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

commands::Monitor terminal_monitor() {
  const auto bar = std::make_shared<ProgressBar>();
  return {.stop_asked = [] { return asked_to_stop != 0; },
          .progress_is_due = [bar] { return bar->is_due(); },
          .progress = [bar](double fraction, const std::string& what) { bar->show(fraction, what); },
          .notice = [](const std::string& text) { fmt::print(stderr, "{}\n", text); }};
}

}  // namespace oedo::cli
