#pragma once

#include "formats/case/case.hpp"
#include "formats/case/load_reader.hpp"
#include "models/lists.hpp"
#include "solver/initial_state.hpp"

// The parts of read_case, in the order in which they are called. Each needs what those before it have read.
namespace oedo {

/// What is written for a file whose path is not UTF-8.
inline constexpr std::string_view nameless_case = "case file";

/// Replaces each `from` in the document of this text by the keys that it stands for. Returns the files that it read.
std::vector<std::filesystem::path> inherit_soils(toml::table& document, const Text& text);

/// Gives a document its meaning, by calling all that follows.
Case read_document(toml::table& document, Section::Source source);

template <class Entry>
std::vector<std::string> names_of_laws(const std::vector<Entry>& laws) {
  return transformed(laws, [](const Entry& law) { return std::string(law.name); });
}

template <class Entry>
const Entry& choose_law(Section& section, const Key& key, const std::vector<Entry>& laws) {
  return laws[section.choice(key, names_of_laws(laws))];
}

template <class Entry>
KeyList with_keys_of(KeyList own, const std::vector<Entry>& laws) {
  for (const Entry& law : laws) append(own, law.keys);
  return own;
}

/// `own`, and the keys of every compression law.
KeyList soil_keys(KeyList own);
/// The common keys, and those of every permeability law.
KeyList permeability_keys();

/// The compression law of a soil and the keys of its initial state. The caller sets the thickness and the weight.
Layer read_soil(Section& soil, Engine engine);

/// Lets a layer, which is that of the middle, vary between its two ends. Its permeability follows in finish_soils().
void vary_soil(Section& soil, std::array<Layer, 2> ends, Layer& layer);

/// The keys of the next layer that are about its place in a site: its name, its water, its strength and whether it is
/// at rest.
void read_layer_in_site(Section& section, const Problem& problem, Layer& layer);

/// Whether it is one line of 1 to 100 letters.
bool is_name(const std::string& text);
/// The name of the next of a list of tables, whose names so far are `earlier`.
std::string read_name(Section& section, const Key& key, const std::vector<std::string>& earlier, const Key& list);
/// The layer that has this name or number, which `key` gives.
std::size_t layer_named(const Section& section, const Key& key, const std::string& name, const Problem& problem);
/// Its name in quotes, or else its number.
std::string quoted_layer(const Problem& problem, std::size_t layer);

std::array<double, 2> read_two(Section& section, const Key& key);
PlanPoint read_place(Section& section, const Key& key);
/// `shape` is the key that gives it. With a `height` it is the base of a fill, whose sides may slope.
Footprint read_shape(Section& section, const Key& shape, std::optional<double> height = std::nullopt);
FillMaterial read_material(Section& section, const Key& dry, const Key& wet, const Problem& problem);

/// Until read_survey() moves the problem to its main vertical, each layer has its mean thickness in the boreholes.
void read_boreholes(Section& root, std::vector<Section>& layers, Problem& problem);
/// The least and the greatest depth of the base.
Range heights_of(const Problem& problem);

void read_drain(Section& root, Section& body, Problem& problem);

/// Once the layer's initial state is known at its middle.
void read_permeability(Section& soil, const Problem& problem, const InitialPoint& middle, Layer& layer);

/// From the temperature that this key gives to that of the specimen or the ground. None if either is not given.
std::optional<std::array<double, 2>> read_temperatures(Section& section, const Key& measured_at);

/// What a soil's laws may know of its void ratio.
VoidRatio void_ratio_of(const Layer& layer);

/// Checks the initial state of every layer, and reads its permeability, which may depend on that state.
void finish_soils(Section& body, std::vector<Section>& soils, Problem& problem);

/// Reads [fill] and each [[load]], and what the stages do to a site.
class SiteReader {
 public:
  SiteReader(Section& root, Case& result);
  /// `step` with each value of `fill`, `level` or `deposit`, whichever `key` is.
  std::vector<Stage> read_lifts(Section& section, const Key& key, const Stage& step);
  /// What a stage does besides its stress or its lift.
  void read_changes(Section& section, Stage& stage);
  /// Once all the stages are read.
  void finish(std::vector<Section>& sections);

 private:
  Case& result_;
  std::optional<Section> fill_;
  std::optional<FillMaterial> material_;
  std::optional<LoadReader> loads_;
};

void read_stages(Section& root, Case& result);

/// Warns of a site that is valid, but probably not what was meant.
void doubt_ground(Section& ground, std::vector<Section>& layers, const Problem& problem);
void doubt_stage(Section& section, const Stage& stage, const Stage& before, const std::optional<Lift>& last_lift);

/// For the coupled engine, what a soil is in three dimensions; for another, it only checks those keys.
void read_solid(Section& soil, const VoidRatio& void_ratio, Engine engine, Layer& layer);
/// What the top and the base do on the coupled engine, once the drain is read. `holder` is [ground] or [apparatus].
void read_faces(Section& holder, bool is_ground, Problem& problem);
/// Refuses what the table of capabilities says that the engine cannot solve.
void check_engine(const Section& solver, const Problem& problem);

/// The zone of the drains, if the case gives none, and the depth of influence.
void finish_ground(Section& ground, Problem& problem);

void read_output(Section& root, Case& result);
void read_survey(Section& root, Section& output, Problem& problem);

}  // namespace oedo
