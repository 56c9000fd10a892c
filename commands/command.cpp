#include "commands/command.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace oedo::commands {

Phrase StudyResult::failure() const {
  return findings.failed ? join(concatenated({findings.answer}, word(findings.notes, Severity::warning)), " ") : "";
}

Json StudyResult::summary() const {
  return *findings.summary;
}

studies::Workers make_workers(std::optional<std::size_t> jobs, Engine engine, const Monitor& monitor) {
  return {engine == Engine::column ? jobs.value_or(studies::available_cores()) : 1, monitor.stop_asked,
          [&monitor](std::size_t done, std::size_t count) {
            if (monitor.progress_is_due && monitor.progress_is_due())
              monitor.progress(static_cast<double>(done) / static_cast<double>(count),
                               fmt::format("{} of {}", done, count));
          }};
}

}  // namespace oedo::commands
