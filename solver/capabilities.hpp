#pragma once

#include <span>

#include "solver/problem.hpp"

// What each engine can solve. Every refusal by an engine, and the table in the manual, comes from here.
namespace oedo {

inline constexpr std::array engines{Engine::column, Engine::axisymmetric, Engine::coupled};

struct Capability {
  std::string_view name;                     ///< As the manual lists it.
  std::array<bool, engines.size()> offered;  ///< By each engine.
  bool (*is_needed)(const Problem&);
};

std::span<const Capability> capabilities();

/// The first that the problem needs and the engine lacks; null if there is none.
const Capability* missing_capability(const Problem& problem, Engine engine);

/// An engine that can solve the whole problem, perhaps with the other kind of radial strain.
struct EngineChoice {
  Engine engine = Engine::column;
  std::optional<RadialStrain> strain{};
};
std::optional<EngineChoice> able_engine(const Problem& problem);

}  // namespace oedo
