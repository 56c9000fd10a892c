#include "studies/forecast/prior.hpp"

#include <algorithm>

namespace oedo::studies {
namespace {

/// The correlation of swelling and of creep with their layer's compressibility: where that has been tested, and over
/// all soils, in which they are in rough proportion to it.
constexpr double tested_with_slope = 0.4;
constexpr double equivalent_with_slope = 0.88;

/// The correlation of one kind of number between layers, which are sampled and tested in the same way.
constexpr double between_layers = 0.3;

/// The share of the usual spread that lies in the step from a sample to the ground.
constexpr double sample_to_ground = 0.85;

struct Place {
  std::size_t layer = 0;  ///< Counted from 1; 0 for a key of no layer.
  const Key* key = nullptr;

  [[nodiscard]] KeyRole role() const { return key->role == KeyRole::compressibility ? KeyRole::virgin : key->role; }
  /// Whether it is the same kind of number, in any layer and under any law.
  [[nodiscard]] bool is_like(const Place& other) const {
    return layer > 0 && other.layer > 0 && key->spread > 0 && key->spread == other.key->spread &&
           role() == other.role() && (role() != KeyRole::other || key->name == other.key->name);
  }
  [[nodiscard]] bool has_effect(const Problem& problem) const {
    const bool is_horizontal =
        role() == KeyRole::horizontal_permeability || role() == KeyRole::horizontal_permeability_slope;
    return !(layer > 0 && problem.layers[layer - 1].drained) && !(is_horizontal && !problem.drain);
  }
};

}  // namespace

Prior::Prior(const Problem& problem, const KeyedNumbers& numbers, const Choices& choices) {
  const auto& [stated, fitted, usual, equivalent, own_thickness] = choices;
  KeyedNumbers uncertain = numbers;
  if (usual.contains(soft_ground)) {
    static constexpr Key key{.name = soft_ground, .dimension = dimension::length};
    double sum = 0;
    for (std::size_t i = 0; i < problem.layers.size(); ++i) {
      const std::string name = "layer." + std::to_string(i + 1) + ".thickness";
      if (numbers.contains(name) && !problem.layers[i].drained) sum += thicknesses_[name] = numbers.at(name).value;
    }
    if (sum > 0 && numbers.contains("drain.length")) {
      // The drains end at the same share of the soft ground.
      double above = numbers.at("drain.length").value;
      for (const Layer& layer : problem.layers) {
        const double pierced = std::min(above, layer.thickness);
        (layer.drained ? drain_in_sand_ : thicknesses_["drain.length"]) += pierced;
        above -= pierced;
      }
    }
    for (auto& [name, thickness] : thicknesses_) thickness /= sum;
    if (sum > 0) uncertain[soft_ground] = {&key, own_thickness.value_or(sum)};
  }
  std::vector<Place> places;
  std::vector<bool> is_covered(problem.layers.size() + 1);  // By a spread in compression, or one that the user chose.
  for (const auto& [name, number] : uncertain) {
    const Place place{name.starts_with("layer.") ? std::stoul(name.substr(6)) : 0, number.key};
    Belief belief{name, number.key->dimension};
    if (place.has_effect(problem) && !equivalent) belief.spread = number.key->spread;
    if (usual.contains(name)) belief.spread = usual.at(name);
    if (fitted.contains(name) && belief.spread > 0) {
      belief.spread = std::hypot(fitted.at(name), sample_to_ground * belief.spread);
      belief.source = Belief::Source::fitted;
    }
    if (stated.contains(name)) {
      belief.spread = stated.at(name);
      belief.source = Belief::Source::stated;
    }
    if (place.role() == KeyRole::virgin || stated.contains(name)) is_covered[place.layer] = true;
    if ((belief.spread == 0 && name != soft_ground) || number.value == 0) continue;
    // Ground that is said to be at rest stays so.
    const bool at_rest =
        place.role() == KeyRole::yield && number.key->basis == Basis::ratio && number.value >= 1 && !equivalent;
    const Range allowed = at_rest ? Range{1, infinity} : Range{};
    const double median = number.value;
    const auto at = [&](double z) {
      return std::clamp(median * std::exp(z * belief.spread), allowed.low, allowed.high);
    };
    belief.prior = {at(-upper_point), median, at(upper_point)};
    if (number.value < 0) std::swap(belief.prior.low, belief.prior.high);
    beliefs_.push_back(std::move(belief));
    allowed_.push_back(allowed);
    places.push_back(place);
  }

  std::vector<std::size_t> certain;
  for (std::size_t i = 1; i <= problem.layers.size(); ++i) {
    if (!is_covered[i] && !problem.layers[i - 1].drained) certain.push_back(i);
  }
  if (!certain.empty()) notes_.push_back(Note::warning("no-spread-in-compression", {{"layers", certain}}));

  // Of n numbers, each gets a part of its own and a part of the sum of all, which makes them equally correlated.
  terms_.resize(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t j = 0; j < places.size(); ++j) {
      if (j == i || places[i].is_like(places[j])) terms_[i].push_back({j, 0});
    }
    const auto count = static_cast<double>(terms_[i].size());
    const double own = std::sqrt(1 - between_layers);
    const double shared = (std::sqrt(1 + (count - 1) * between_layers) - own) / count;
    for (Term& term : terms_[i]) term.weight = shared + (term.coordinate == i ? own : 0);
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto slope = std::find_if(places.begin(), places.end(), [&](const Place& other) {
      return other.layer == places[i].layer && other.role() == KeyRole::virgin;
    });
    if ((places[i].role() != KeyRole::swelling && places[i].role() != KeyRole::creep) || slope == places.end())
      continue;
    const double correlation = equivalent ? equivalent_with_slope : tested_with_slope;
    for (Term& term : terms_[i]) term.weight *= std::sqrt(1 - square(correlation));
    for (const Term& term : terms_[static_cast<std::size_t>(slope - places.begin())])
      terms_[i].push_back({term.coordinate, correlation * term.weight});
  }
  // Those correlations are between compressibilities, and a stiffness is the inverse of one.
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (Term& term : terms_[i]) term.weight *= places[i].key->basis == Basis::stiffness ? -1 : 1;
  }
}

Prior::Values Prior::values(const std::vector<double>& coordinates) const {
  Values all;
  for (std::size_t i = 0; i < beliefs_.size(); ++i) {
    double sum = 0;
    for (const Term& term : terms_[i]) sum += term.weight * coordinates[term.coordinate];
    const Belief& belief = beliefs_[i];
    all[belief.key] =
        std::clamp(belief.prior.middle * std::exp(belief.spread * sum), allowed_[i].low, allowed_[i].high);
  }
  return all;
}

Prior::Values Prior::numbers_of(Values values) const {
  const auto whole = values.extract(soft_ground);
  for (const auto& [name, share] : thicknesses_)
    values.try_emplace(name, share * whole.mapped() + (name == "drain.length" ? drain_in_sand_ : 0));
  return values;
}

}  // namespace oedo::studies
