#pragma once

#include <array>

#include "lab/crs.hpp"
#include "lab/prepare.hpp"
#include "studies/workers.hpp"

// A measured test as stages for the solver, with the readings that the solver's answer is to be laid over.
namespace oedo::studies {

using lab::Series;

namespace channel {
enum : std::size_t { strain, stress, pressure, count };
}
using Channels = std::array<Series, channel::count>;

struct Replay {
  lab::Kind kind = lab::Kind::incremental;
  std::vector<Stage> stages{};
  std::size_t step_count = 0;  ///< Load steps, or the phases of a CRS test.
  bool shows_creep = false;    ///< It has a hold, or more than one rate of loading.
  Notes notes{};

  // For each reading.
  Series time{};  ///< From the start of the replay.
  Series step_time{};
  std::vector<std::size_t> step{};  ///< Counted from 0.
  std::vector<std::size_t> row{};   ///< In the file.
  std::vector<bool> driven{};       ///< The piston's movement is replayed, so the strain is no result.
  Channels measured{};              ///< The pressure is empty if there is none.

  /// Whether the solver has to find this value, and is not given it.
  [[nodiscard]] bool compares(std::size_t which, std::size_t reading) const {
    if (which == channel::strain) return !driven[reading];
    return which == channel::stress ? kind == lab::Kind::crs : !measured[which].empty();
  }
  /// How far a channel's readings range in a step, counted from the reading before it.
  [[nodiscard]] double step_range(std::size_t which, std::size_t number) const;
  /// The channel that the test's misfit is quoted for.
  [[nodiscard]] std::size_t leading() const { return kind == lab::Kind::crs ? channel::stress : channel::strain; }
};

/// In size; zero if there are none.
double largest(const Series& values);

/// The test must have stress and strain. A logarithmic soil cannot be unloaded to nothing, so such a step goes to
/// `least_stress` and is not compared.
Replay make_replay(const lab::Prepared& prepared, const lab::Choices& choices, double least_stress);

/// The stages that repeat a CRS log: a held load in each of these phases, and between them steady rates of the piston.
std::vector<Stage> piston_stages(const lab::Readings& r, const std::vector<lab::Phase>& holds);

/// What the running of a test adds to the soil's own response.
struct Handling {
  /// A strain that the soil does not make. A driven piston takes it up before it touches the soil.
  double seating = 0;
  double load_time = 0;  ///< That each load of an incremental test takes to go on, at a steady rate.
};

std::vector<Stage> handled_stages(const Replay& replay, const Handling& handling);

/// Whether some step moves so soon that its readings would show a load that took a few seconds to go on.
bool shows_load_time(const Replay& replay);

struct Replayed {
  Channels values{};  ///< As far as the solve came.
  std::optional<Failure> failure{};
};

/// The solver's values at some of the readings, whose numbers must rise.
Replayed run_replay(Problem problem, const Replay& replay, const Handling& handling,
                    const std::vector<std::size_t>& readings, const Workers& workers, const SolveOptions& options = {});

}  // namespace oedo::studies
