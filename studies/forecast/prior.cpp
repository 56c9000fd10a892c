#include "studies/forecast/prior.hpp"

#include <algorithm>
#include <numeric>

#include "text/format.hpp"

namespace oedo::studies {
namespace {

/// Keys that say the same thing in different laws.
struct KeyGroup {
  std::string_view keys;
  double usual;       ///< Its spread in a layer that has been sampled and tested.
  double equivalent;  ///< And in a ground of which nothing is known.
  double with_slope;  ///< Its correlation with its layer's compressibility.
};

constexpr std::array<KeyGroup, 10> kinds{{
    {"Cc CR b mv coefficient", 0.25, 0.8, 0},
    {"Cr RR a", 0.4, 0.9, 0.4},
    {"Calpha Calpha_strain c Calpha_over_Cc", 0.4, 0.9, 0.4},
    {"OCR preconsolidation", 0.2, 0.4, 0},
    {"POP", 0.4, 0, 0},
    {"permeability.kv permeability.cv", 0.8, 2, 0},
    {"permeability.kh permeability.ch", 0.8, 2, 0},
    {"permeability.Ck permeability.Ck_strain", 0.25, 0.5, 0},
    {"fill.unit_weight", 0.05, 0, 0},
    {"ground.initial_stress", 0, 0.8, 0},
}};

/// In any soil, swelling and creep are in rough proportion to compression.
constexpr double equivalent_with_slope = 0.88;

/// The correlation of one kind of number between layers, which are sampled and tested in the same way.
constexpr double between_layers = 0.3;

/// The share of the usual spread that lies in the step from a sample to the ground.
constexpr double sample_to_ground = 0.85;

/// The 95 % point of the standard normal distribution.
constexpr double upper_point = 1.6448536;

struct Place {
  std::size_t layer = 0;  ///< Counted from 1; 0 for a key of no layer.
  const KeyGroup* kind = nullptr;
};

Place place_of(const std::string& name) {
  Place place;
  std::string key = name;
  if (name.starts_with("layer.")) {
    place.layer = std::stoul(name.substr(6));
    key = name.substr(name.find('.', 6) + 1);
  }
  for (const KeyGroup& kind : kinds) {
    const std::vector<std::string> keys = split(kind.keys, ' ');
    if (std::find(keys.begin(), keys.end(), key) != keys.end()) place.kind = &kind;
  }
  return place;
}

}  // namespace

Prior::Prior(const Problem& problem, const KeyedNumbers& numbers, const Spreads& stated, const Spreads& fitted,
             bool equivalent) {
  std::vector<Place> places;
  for (const auto& [name, number] : numbers) {
    const Place place = place_of(name);
    Belief belief{name, number.key->dimension};
    const bool idle =
        (place.layer > 0 && problem.layers[place.layer - 1].drained) || (place.kind == &kinds[6] && !problem.drain);
    if (place.kind != nullptr && !idle) belief.spread = equivalent ? place.kind->equivalent : place.kind->usual;
    if (fitted.contains(name) && belief.spread > 0) {
      belief.spread = std::hypot(fitted.at(name), sample_to_ground * belief.spread);
      belief.source = Belief::Source::fitted;
    }
    if (stated.contains(name)) {
      belief.spread = stated.at(name);
      belief.source = Belief::Source::stated;
    }
    if (belief.spread == 0 || number.value == 0) continue;
    // Ground that is said to be at rest stays so.
    const bool at_rest = name.ends_with(".OCR") && number.value >= 1 && !equivalent;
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

  // Of n numbers, each gets a part of its own and a part of the sum of all, which makes them equally correlated.
  terms_.resize(places.size());
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t j = 0; j < places.size(); ++j) {
      if (j == i || (places[i].kind != nullptr && places[j].kind == places[i].kind && places[i].layer > 0))
        terms_[i].push_back({j, 0});
    }
    const auto count = static_cast<double>(terms_[i].size());
    const double own = std::sqrt(1 - between_layers);
    const double shared = (std::sqrt(1 + (count - 1) * between_layers) - own) / count;
    for (Term& term : terms_[i]) term.weight = shared + (term.coordinate == i ? own : 0);
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto slope = std::find_if(places.begin(), places.end(), [&](const Place& other) {
      return other.layer == places[i].layer && other.kind == kinds.data();
    });
    if (places[i].kind == nullptr || places[i].kind->with_slope == 0 || slope == places.end()) continue;
    const double correlation = equivalent ? equivalent_with_slope : places[i].kind->with_slope;
    for (Term& term : terms_[i]) term.weight *= std::sqrt(1 - square(correlation));
    for (const Term& term : terms_[static_cast<std::size_t>(slope - places.begin())])
      terms_[i].push_back({term.coordinate, correlation * term.weight});
  }
}

std::map<std::string, double> Prior::values(const std::vector<double>& coordinates) const {
  std::map<std::string, double> all;
  for (std::size_t i = 0; i < beliefs_.size(); ++i) {
    double sum = 0;
    for (const Term& term : terms_[i]) sum += term.weight * coordinates[term.coordinate];
    const Belief& belief = beliefs_[i];
    all[belief.key] =
        std::clamp(belief.prior.middle * std::exp(belief.spread * sum), allowed_[i].low, allowed_[i].high);
  }
  return all;
}

}  // namespace oedo::studies
