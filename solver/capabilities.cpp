#include "solver/capabilities.hpp"

#include "models/solid/soil.hpp"
#include "solver/hypothesis.hpp"

namespace oedo {

std::span<const Capability> capabilities() {
  constexpr bool yes = true;
  constexpr bool no = false;
  using P = const Problem&;
  // clang-format off
  // The flags are for the column, the axisymmetric and the coupled engine.
  static const auto table = std::to_array<Capability>({
    {"a model other than linear, isotache or abc", {yes, yes, no},
     [](P p) { return std::ranges::any_of(p.layers, [](auto& one) { return !solid::has_form(one.model); }); }},
    {"Hypothesis A", {yes, yes, no},
     [](P p) { return uses_hypothesis(p, Hypothesis::a); }},
    {"a curve that is derived from the other one (curve_at)", {yes, yes, no},
     [](P p) { return std::ranges::any_of(p.layers, [](auto& one) { return one.creep && one.creep->is_derived(); }); }},
    {"the law constant-cv", {yes, yes, no},
     [](P p) { return p.has_constant_cv(); }},
    {"a number that varies within a layer", {yes, yes, no},
     [](P p) { return std::ranges::any_of(p.layers, [](auto& one) { return one.varying != nullptr; }); }},
    {"until.overall_consolidation or until.consolidation_by_settlement", {yes, no, no},
     [](P p) { return std::ranges::any_of(p.stages, [](auto& one) {
                        return one.until.by_pressure || one.until.by_settlement; }); }},
    {"apparatus.cap, apparatus.platens or ground.base", {no, no, yes},
     [](P p) { return p.faces.are_stated; }},
    {"apparatus.wall_friction", {yes, no, yes},
     [](P p) { return p.friction.has_value(); }},
    {"apparatus.wall_friction in free strain", {no, no, yes},
     [](P p) { return p.friction && p.free_strain(); }},
    {"a floating ring", {yes, no, no},
     [](P p) { return p.friction && p.friction->ring == Ring::floating; }},
    {"a drain in equal strain", {yes, no, yes},
     [](P p) { return p.drain && !p.free_strain(); }},
    {"free strain and an open face", {no, yes, yes},
     [](P p) { return p.free_strain() && p.drainage != Drainage::none; }},
    {"free strain and soil or a drain that varies with depth", {no, yes, yes},
     [](P p) { return p.free_strain() && !p.uniform_in_depth(); }},
    {"drain.discharge_capacity", {yes, yes, no},
     [](P p) { return p.well_resistance(); }},
    {"drain.installed", {yes, no, no},
     [](P p) { return p.drain && p.drain->installed > 0; }},
    {"a vacuum in a drain that reaches an open base and has no discharge_capacity", {yes, no, no},
     [](P p) { return p.has_vacuum() && p.bottom_drains() && p.drain && p.drain->length == infinity &&
                      !p.well_resistance(); }},
    {"stage.base_pressure or stage.pressure_ratio", {yes, yes, no},
     [](P p) { return std::ranges::any_of(p.stages, &Stage::controls_pressure); }},
    {"[[load]]", {yes, no, no},
     [](P p) { return !p.loads.empty(); }},
    {"[[borehole]]", {yes, no, no},
     [](P p) { return !p.plan.boreholes.empty(); }},
    {"stage.excavation", {yes, no, no},
     [](P p) { return std::ranges::any_of(p.stages, [](auto& one) { return one.excavation.has_value(); }); }},
    {"ground.influence_depth or ground.influence_ratio", {yes, no, no},
     [](P p) { return p.influence_depth < infinity; }},
    {"drain.top or drain.vacuum_at_tip", {yes, no, no},
     [](P p) { return p.drain && p.drain->has_uneven_vacuum(); }},
    {"drain.zone", {yes, no, no},
     [](P p) { return p.drain && !p.plan.drain_zones.empty() && !p.has_finite_fill(); }},
    {"output.centre, output.points, output.grid or [[line]]", {yes, no, no},
     [](P p) { return p.position != PlanPoint{} || p.survey.is_in_plan(); }},
    {"[fill] or submerging", {yes, no, yes},
     [](P p) { return p.fill.has_value(); }},
    {"a drained layer", {yes, no, yes},
     [](P p) { return p.has_drained_layer(); }},
    {"stage.level", {yes, no, no},
     [](P p) { return std::ranges::any_of(p.stages, [](auto& one) { return one.lift && one.lift->to_level; }); }},
    {"stage.water_table", {yes, no, no},
     [](P p) { return std::ranges::any_of(p.stages, [](auto& one) { return one.water_table.has_value(); }); }},
    {"a layer's head, or stage.heads", {yes, no, no},
     [](P p) { return p.has_heads() || std::ranges::any_of(p.stages, [](auto& one) { return !one.heads.empty(); }); }},
    {"stage.deposit", {yes, no, no},
     [](P p) { return p.grows(); }},
    {"ground that is not at rest (slurry, excess_pressure or an OCR below 1)", {yes, no, no},
     [](P p) { return !p.starts_at_rest(); }},
    {"submerging", {yes, no, no},
     [](P p) { return p.submerging; }},
    {"a long fill (fill.base_width)", {yes, no, no},
     [](P p) { return p.fill && p.fill->footprint.shape == Footprint::Shape::strip; }},
    {"a fill.spread other than boussinesq", {yes, no, no},
     [](P p) { return p.has_finite_fill() && p.fill->footprint.spread != Spread::boussinesq; }},
    {"a [drain] under a fill of finite size", {yes, no, no},
     [](P p) { return p.has_finite_fill() && p.drain; }},
    {"ground.diameter under a fill of finite size", {yes, no, no},
     [](P p) { return p.has_finite_fill() && p.diameter; }},
    {"stage.vacuum under a fill of finite size", {yes, no, no},
     [](P p) { return p.has_finite_fill() && p.has_vacuum(); }},
  });
  // clang-format on
  return table;
}

const Capability* missing_capability(const Problem& problem, Engine engine) {
  for (const Capability& capability : capabilities()) {
    if (!capability.offered.at(static_cast<std::size_t>(engine)) && capability.is_needed(problem)) return &capability;
  }
  return nullptr;
}

std::optional<EngineChoice> able_engine(const Problem& problem) {
  // A softer smear zone exists only in free strain.
  std::optional<Problem> changed;
  if (problem.drain && problem.drain->cell.smear_softness == 1) {
    changed = problem;
    changed->drain->strain = problem.free_strain() ? RadialStrain::equal : RadialStrain::free;
  }
  // The coupled engine comes last, since it takes the longest and needs more of the soil.
  for (const std::span<const Engine> group : {std::span(engines).subspan(0, 2), std::span(engines).subspan(2)}) {
    for (const Engine engine : group) {
      if (missing_capability(problem, engine) == nullptr) return EngineChoice{engine};
    }
    for (const Engine engine : group) {
      if (changed && missing_capability(*changed, engine) == nullptr)
        return EngineChoice{engine, changed->drain->strain};
    }
  }
  return std::nullopt;
}

}  // namespace oedo
