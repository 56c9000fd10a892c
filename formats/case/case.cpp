#include "formats/case/case.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/case/keys.hpp"
#include "formats/case/limits.hpp"
#include "formats/case/readers.hpp"
#include "formats/units.hpp"
#include "solver/capabilities.hpp"
#include "solver/hypothesis.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

/// The keys that [specimen] and [ground] share.
void read_body(Section& body, Case& result) {
  result.problem.diameter = body.optional_number(key::diameter);
  result.problem.drainage = body.choice_as<Drainage>(key::drainage);
  result.problem.initial_stress = body.number(result.is_ground ? key::surface_stress : key::initial_stress);
  result.problem.water_unit_weight = body.number(key::water_unit_weight);
  body.optional_number(key::temperature);  // The soils look it up.
}

std::vector<Section> read_specimen(Section& root, Section& specimen, Problem& problem) {
  const double height = specimen.number(key::height);
  Section soil = root.section(key::soil, soil_keys(key::of_soil));
  problem.layers.push_back(read_soil(soil, problem.engine));
  problem.layers.back().thickness = height;
  return {soil};
}

Weight read_weight(Section& section, const Layer& layer, const Problem& problem) {
  if (section.one_of({&key::unit_weight, &key::specific_gravity}) == &key::specific_gravity) {
    if (!layer.has_void_ratio())
      section.refuse(key::specific_gravity, "needs the layer's void_ratio. Add that, or give a unit_weight.");
    return {Weight::Kind::specific_gravity, section.number(key::specific_gravity)};
  }
  const double weight = section.number(key::unit_weight);
  if (weight < problem.water_unit_weight * (1 - 1e-3)) {
    section.refuse(key::unit_weight,
                   "is less than that of water. Give the saturated unit weight, not the buoyant one.");
  }
  return {Weight::Kind::unit_weight, std::max(weight, problem.water_unit_weight)};
}

std::vector<Section> read_ground(Section& root, Section& ground, Problem& problem) {
  problem.water_table = ground.number(key::water_table);
  if (ground.has(key::soil_submerging) && root.has(key::fill))
    ground.refuse(key::soil_submerging, "belongs in [fill], where there is one. Move it there.");
  problem.submerging = ground.flag(key::soil_submerging);
  if (problem.submerging && !root.has(key::load)) problem.fill.emplace();  // Its results have the columns of a fill.
  if (ground.has(key::ground_spread)) problem.spread = ground.choice_as<Spread>(key::ground_spread);
  root.limit(key::layer, most_layers);
  std::vector<Section> sections = root.sections(key::layer, soil_keys(concatenated(key::of_layer, key::of_soil)));
  for (Section& section : sections) {
    const auto read_at = [&](double share) {
      section.read_at(share);
      Layer layer = read_soil(section, problem.engine);
      layer.thickness = root.has(key::borehole) ? 0 : section.number(key::thickness);
      layer.weight = read_weight(section, layer, problem);
      read_layer_in_site(section, problem, layer);
      return layer;
    };
    section.let_vary({&key::thickness, &key::head, &key::test_height, &key::yield_at_temperature,
                      &solid::poisson_ratio_key, &solid::k0_key});
    Layer layer = read_at(0.5);
    if (section.varies()) vary_soil(section, {read_at(0), read_at(1)}, layer);
    section.read_at(0.5);
    problem.layers.push_back(std::move(layer));
  }
  if (root.has(key::borehole)) read_boreholes(root, sections, problem);
  if (ground.has(key::strength_profile)) problem.strength_profile = ground.pairs(key::strength_profile, Trend::any);
  problem.reports_consolidation = true;
  return sections;
}

void read_apparatus(Section apparatus, Section& specimen, Problem& problem) {
  const double radius = specimen.has(key::diameter) || !problem.drain ? specimen.number(key::diameter) / 2
                                                                      : problem.drain->cell.outer_radius;
  const double area = problem.drain ? problem.drain->cell.soil_area() : pi * square(radius);
  problem.compliance = apparatus.optional_number(key::compliance).value_or(0) * area;
  read_faces(apparatus, false, problem);
  if (apparatus.has(key::wall_friction)) {
    const bool finds_k0 = problem.engine == Engine::coupled;
    if (finds_k0 && apparatus.has(key::lateral_ratio))
      apparatus.refuse(key::lateral_ratio, "is found by the coupled engine, from soil.K0. Move it there.");
    const double coefficient = apparatus.number(key::wall_friction);
    const std::shared_ptr<const solid::Soil>& solid = problem.layers.front().solid;
    const double friction = coefficient * (solid ? solid->k0 : apparatus.number(key::lateral_ratio));
    const WallFriction wall{apparatus.choice_as<Ring>(key::ring), friction * 2 * pi * radius / area,
                            apparatus.number(key::slip), coefficient};
    if (friction > 0) problem.friction = wall;
  }
  apparatus.finish("without wall_friction");
}

void read_solver(Section& solver, Problem& problem) {
  const bool needs_elements = problem.free_strain() && missing_capability(problem, Engine::column) != nullptr;
  solver.default_to(key::engine, needs_elements ? "axisymmetric" : "column");
  problem.engine = solver.choice_as<Engine>(key::engine);
  problem.kinematics = solver.choice_as<Kinematics>(key::kinematics);
  if (problem.engine == Engine::coupled) solver.default_to(key::tolerance, "1e-3");
  problem.tolerance = solver.number(key::tolerance);
  if (problem.engine == Engine::axisymmetric) {
    const double degree = solver.number(key::degree);
    if (degree != 1 && degree != 2) solver.refuse(key::degree, "must be 1 or 2.");
    problem.degree = static_cast<int>(degree);
  }
  if (problem.engine != Engine::column && solver.has(key::petsc)) problem.petsc_options = solver.text(key::petsc);
  solver.finish(fmt::format("by the {} engine", name_of(problem.engine)));
}

/// With the settings applied, and with no soil left in another file.
toml::table whole_document(const Text& text, const Settings& settings) {
  toml::table document = parse_document(text, settings);
  inherit_soils(document, text);
  return document;
}

Case read_whole(toml::table& document, const Text& text) {
  Section::Source source{text.name, text.has_lines};
  if (text.assumption) source.notes.push_back(text.assumption);
  return read_document(document, std::move(source));
}

}  // namespace

Case read_document(toml::table& document, Section::Source source) {
  Section root(source, document, "", key::of_case);

  Case result;
  Problem& problem = result.problem;
  result.title = root.has(key::title) ? root.text(key::title) : std::filesystem::path(source.file).stem().string();
  result.is_ground =
      root.one_of({&key::specimen, &key::ground}) == &key::ground || (root.has(key::layer) && !root.has(key::specimen));
  Section body =
      result.is_ground ? root.section(key::ground, key::of_ground) : root.section(key::specimen, key::of_specimen);
  for (const Key* other : result.is_ground ? KeyList{&key::soil, &key::apparatus}
                                           : KeyList{&key::layer, &key::fill, &key::load, &key::borehole, &key::line}) {
    if (root.has(*other))
      root.refuse(*other, result.is_ground ? "is for a [specimen]. A [ground] has [[layer]]s."
                                           : "is for a [ground]. A [specimen] has one [soil].");
  }
  read_body(body, result);
  Section solver = root.optional_section(key::solver, key::of_solver);
  if (solver.has(key::engine)) problem.engine = solver.choice_as<Engine>(key::engine);
  std::vector<Section> soils = result.is_ground ? read_ground(root, body, problem) : read_specimen(root, body, problem);
  read_drain(root, body, problem);
  if (result.is_ground) read_faces(body, true, problem);
  if (!result.is_ground && !root.has(key::apparatus) && problem.engine == Engine::coupled) {
    Section plain = root.optional_section(key::apparatus, key::of_apparatus);
    read_faces(plain, false, problem);
  } else if (root.has(key::apparatus))
    read_apparatus(root.section(key::apparatus, key::of_apparatus), body, problem);
  finish_soils(body, soils, problem);
  read_solver(solver, problem);
  apply_hypothesis(problem);
  read_stages(root, result);
  if (result.is_ground) finish_ground(body, problem);
  check_engine(solver, problem);
  if (result.is_ground) doubt_ground(body, soils, problem);
  if (problem.engine != Engine::column && soils.front().has(key::layer_name))
    soils.front().note(key::layer_name, Note::info("no-layer-settlements", {{"engine", name_of(problem.engine)}}));
  read_output(root, result);
  check_engine(solver, problem);
  result.notes = std::move(source.notes);
  result.numbers = std::move(source.numbers);
  result.assumed = std::move(source.assumed);
  result.spreads = std::move(source.spreads);
  if (!result.assumed.empty()) {
    constexpr std::size_t most_named = 8;
    std::vector<std::string> keys = transformed(result.assumed, [](const auto& entry) { return entry.first; });
    keys.resize(std::min(keys.size(), most_named));
    if (keys.size() < result.assumed.size())
      keys.back() = fmt::format("{} more", result.assumed.size() + 1 - most_named);
    result.notes.push_back(Note::info("values-assumed", {{"keys", keys}}));
  }
  return result;
}

Case read_case(const Text& text, const Settings& settings) {
  toml::table document = whole_document(text, settings);
  Case result = read_whole(document, text);
  result.resolved = write_document(document);
  return result;
}

Case read_case_to_solve(const Text& text, const Settings& settings) {
  toml::table document = whole_document(text, settings);
  return read_whole(document, text);
}

std::vector<std::filesystem::path> soil_files(const Text& text, const Settings& settings) {
  const auto may_name_one = [](const std::string& words) { return words.find(key::from.name) != std::string::npos; };
  if (!may_name_one(text.content) && std::none_of(settings.begin(), settings.end(), may_name_one)) return {};
  try {
    toml::table document = parse_document(text, settings);
    return inherit_soils(document, text);
  } catch (const InputError&) {
    return {};
  }
}

struct CaseModel::Document {
  std::string name;
  toml::table table;
};

CaseModel::CaseModel(const Text& text, const Settings& settings)
    : document_(std::make_shared<Document>(Document{text.name, whole_document(text, settings)})) {}

std::optional<Problem> CaseModel::with(const Values& values) const try {
  toml::table table = document_->table;  // Reading fills in the defaults.
  return read_document(table, {.file = document_->name, .varied = &values}).problem;
} catch (const InputError&) {
  return std::nullopt;
}

std::string setting_of(std::string_view key, double value, const Dimension& dimension) {
  if (dimension.unit.empty()) return fmt::format("{}={:.7g}", key, value);
  return fmt::format("{}={:.7g} {}", key, value / parse_unit(dimension.unit)->size, dimension.unit);
}

Text read_case_text(const std::filesystem::path& path) {
  const std::string name = path.string();
  // A file's name need not be UTF-8, but everything that it is written into must be.
  return decode_text(is_utf8(name) ? name : std::string(nameless_case), read_bytes(path, largest_case_file));
}

}  // namespace oedo
