#include "commands/team.hpp"

#include <cstdlib>

namespace oedo::commands {

Team::Team(Engine engine) {
  const auto several = [](const char* name) {
    return std::getenv(name) != nullptr && std::strtol(std::getenv(name), nullptr, 10) > 1;
  };
  if (engine == Engine::column && !several("OMPI_COMM_WORLD_SIZE") && !several("PMI_SIZE") &&
      !several("SLURM_STEP_NUM_TASKS"))
    return;
  module_ = &axisymmetric_module();
  module_->solve_alone();
  rank = static_cast<std::size_t>(module_->rank());
  size = static_cast<std::size_t>(module_->ranks());
}

void Team::wait() const {
  if (size > 1) module_->wait_for_all();
}

Distribute Team::distribute(const studies::Workers& workers) const {
  return [team = *this, workers](std::size_t count, const auto& task, std::span<double> results) {
    try {
      workers.each((count + team.size - 1 - team.rank) / team.size,
                   [&](std::size_t i) { task(team.rank + i * team.size); });
    } catch (const studies::Interrupted&) {
      // The solver sees which verticals were left out.
    }
    if (team.size == 1 || count == 0) return;
    const std::size_t width = results.size() / count;
    for (std::size_t i = 0; i < count; ++i) {
      if (i % team.size != team.rank) std::ranges::fill(results.subspan(i * width, width), 0);
    }
    team.module_->sum_over_all(results);
  };
}

}  // namespace oedo::commands
