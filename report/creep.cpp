#include "report/creep.hpp"

#include <map>
#include <nlohmann/json.hpp>

#include "solver/hypothesis.hpp"

namespace oedo {
namespace {

using LayerNumbers = std::vector<std::size_t>;

Note shift_note(const Problem& problem, const LayerNumbers& layers) {
  std::array<std::vector<double>, 4> lists;
  auto& [heights, primary_times, reference_times, ratios] = lists;
  for (const std::size_t number : layers) {
    const CurveShift shift = curve_shift(problem, problem.layers[number - 1]);
    heights.push_back(shift.test_height);
    primary_times.push_back(shift.primary_time);
    reference_times.push_back(shift.reference_time);
    ratios.push_back(shift.ratio());
  }
  return Note::info("curve-shift", {{"test_height", heights, Measure::length},
                                    {"primary_time", primary_times, Measure::time},
                                    {"reference_time", reference_times, Measure::time},
                                    {"ratio", ratios}});
}

/// What `notes_of` says of each group of layers that creep alike. The layers are named if there are several groups.
template <class NotesOf>
Notes for_each_kind(const Problem& problem, NotesOf notes_of) {
  std::map<std::pair<Hypothesis, CurveAt>, LayerNumbers> groups;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    if (const auto& creep = problem.layers[i].creep) groups[{creep->hypothesis, creep->curve_at}].push_back(i + 1);
  }
  Notes all;
  for (const auto& [kind, layers] : groups) {
    std::string names;
    for (const std::size_t layer : layers) names += (names.empty() ? "layer." : ", layer.") + std::to_string(layer);
    const Fact curve_at{"is_end_of_primary", kind.second == CurveAt::end_of_primary};
    for (const Note& note : notes_of(layers, curve_at)) all.push_back(note.about(groups.size() > 1 ? names : ""));
  }
  return all;
}

}  // namespace

Notes creep_notes(const Problem& problem, bool is_fitted) {
  return for_each_kind(problem, [&](const LayerNumbers& layers, const Fact& curve_at) {
    const LayerCreep& creep = *problem.layers[layers.front() - 1].creep;
    Notes notes{Note::info("creep-hypothesis", {{"hypothesis", creep.hypothesis}, curve_at})};
    if (creep.is_derived()) {
      notes.push_back(shift_note(problem, layers));
    } else if (creep.hypothesis == Hypothesis::a && !is_fitted) {
      notes.push_back(Note::info("creep-counted-twice"));
    }
    return notes;
  });
}

Notes comparison_notes(const Problem& problem) {
  return for_each_kind(problem, [&](const LayerNumbers& layers, const Fact& curve_at) {
    return Notes{Note::info("hypothesis-derived", {curve_at}), shift_note(problem, layers)};
  });
}

Json creep_summary(const Problem& problem) {
  Json json{{"hypothesis", nullptr}, {"creep", Json::array()}};
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    const std::optional<LayerCreep>& creep = problem.layers[i].creep;
    if (!creep) continue;
    const std::string_view letter = letter_of(creep->hypothesis);
    json["hypothesis"] = json["hypothesis"].is_null() || json["hypothesis"] == letter ? letter : "mixed";
    const CurveShift shift = curve_shift(problem, problem.layers[i]);
    json["creep"].push_back({{"layer", i + 1},
                             {"hypothesis", letter},
                             {"curve_at", name_of(creep->curve_at)},
                             {"derived", creep->is_derived()},
                             {"test_height_m", shift.test_height},
                             {"test_primary_time_s", shift.primary_time},
                             {"curve_shift", shift.ratio()}});
  }
  return json;
}

}  // namespace oedo
