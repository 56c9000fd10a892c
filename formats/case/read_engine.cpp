#include <fmt/format.h>

#include "formats/case/keys.hpp"
#include "formats/case/readers.hpp"
#include "solver/capabilities.hpp"

namespace oedo {

void read_solid(Section& soil, const VoidRatio& void_ratio, Engine engine, Layer& layer) {
  if (engine != Engine::coupled || !solid::has_form(layer.model)) {
    for (const Key* key : {&solid::poisson_ratio_key, &solid::k0_key}) soil.optional_number(*key);
    return;
  }
  const bool is_assumed = !soil.has(solid::poisson_ratio_key) || !soil.has(solid::k0_key);
  layer.solid = std::make_shared<const solid::Soil>(solid::read_soil(layer.model, soil, void_ratio));
  if (is_assumed) {
    soil.note(key::model, Note::info("lateral-properties-assumed",
                                     {{"poisson_ratio", layer.solid->poisson_ratio}, {"K0", layer.solid->k0}}));
  }
}

void read_faces(Section& holder, bool is_ground, Problem& problem) {
  Faces& faces = problem.faces;
  faces.are_stated = is_ground ? holder.has(key::base) : holder.has(key::cap) || holder.has(key::platens);
  if (problem.engine != Engine::coupled) {
    // check_engine() refuses them.
    for (const Key* own : {&key::base, &key::cap, &key::platens}) {
      if (holder.has(*own)) holder.choice(*own);
    }
    return;
  }
  faces.rigid_top = problem.drain ? !problem.free_strain() : !is_ground;
  if (is_ground) {
    faces.rough_base = holder.choice(key::base) == 0;
    return;
  }
  holder.default_to(key::cap, faces.rigid_top ? "rigid" : "flexible");
  const bool is_rigid = holder.choice(key::cap) == 0;
  if (problem.drain && is_rigid != faces.rigid_top)
    holder.refuse(key::cap, fmt::format(R"(needs drain.strain = "{}". Set that.)", is_rigid ? "equal" : "free"));
  faces.rigid_top = is_rigid;
  faces.rough_top = faces.rough_base = holder.choice(key::platens) == 1;
}

void check_engine(const Section& solver, const Problem& problem) {
  const Capability* missing = missing_capability(problem, problem.engine);
  if (missing == nullptr) return;
  std::vector<std::string> settings;
  const std::optional<EngineChoice> able = able_engine(problem);
  if (able && able->engine != problem.engine)
    settings.push_back(fmt::format(R"(solver.engine = "{}")", name_of(able->engine)));
  if (able && able->strain)
    settings.push_back(fmt::format(R"(drain.strain = "{}")", able->strain == RadialStrain::free ? "free" : "equal"));
  solver.refuse(key::engine, fmt::format("cannot solve a case with {}. Remove that{}{}.", missing->name,
                                         able ? ", or set " : ": no engine can solve the whole of this case",
                                         fmt::join(settings, " and ")));
}

}  // namespace oedo
