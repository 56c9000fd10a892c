#include "report/creep.hpp"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "solver/hypothesis.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using LayerNumbers = std::vector<std::size_t>;

/// One value, or the least and the greatest.
std::string span_of(const Problem& problem, const LayerNumbers& layers,
                    const std::function<double(const CurveShift&)>& value,
                    const std::function<std::string(double)>& format) {
  Range range{infinity, -infinity};
  for (const std::size_t number : layers) {
    const double own = value(curve_shift(problem, problem.layers[number - 1]));
    range = {std::min(range.low, own), std::max(range.high, own)};
  }
  return format(range.low) == format(range.high) ? format(range.low) : format(range.low) + " to " + format(range.high);
}

std::string explain_shift(const Problem& problem, const LayerNumbers& layers) {
  const auto span = [&](const auto& value, const auto& format) { return span_of(problem, layers, value, format); };
  return fmt::format(
      "A specimen {} high, drained at both faces, ends primary consolidation after about {}. The creep between then "
      "and "
      "the reference time of {} separates the two curves: at equal strain, the end-of-primary curve lies at {} times "
      "the "
      "stress. A uses that curve and B the other, so the two agree in that test.",
      span(&CurveShift::test_height, [](double height) { return format_length(round_to_digits(height, 3)); }),
      span(&CurveShift::primary_time, [](double time) { return format_rough_time(time, 2); }),
      span(&CurveShift::reference_time, format_time),
      span(&CurveShift::ratio, [](double ratio) { return fmt::format("{:.2f}", ratio); }));
}

std::string_view when_reached(CurveAt curve_at) {
  return curve_at == CurveAt::end_of_primary ? "at the end of primary consolidation" : "at the reference time";
}

/// The layers that creep, by what `kind_of` makes of each.
template <class KindOf>
auto creeping_layers(const Problem& problem, KindOf kind_of) {
  std::map<decltype(kind_of(LayerCreep{})), LayerNumbers> groups;
  for (std::size_t i = 0; i < problem.layers.size(); ++i) {
    if (problem.layers[i].creep) groups[kind_of(*problem.layers[i].creep)].push_back(i + 1);
  }
  return groups;
}

/// Empty if these are all the layers that creep.
std::string place_of_layers(const LayerNumbers& layers, std::size_t groups) {
  return groups == 1 ? "" : fmt::format(" in layer{} {}", layers.size() > 1 ? "s" : "", fmt::join(layers, ", "));
}

}  // namespace

std::vector<std::string> creep_remarks(const Problem& problem, bool is_fitted) {
  const auto groups =
      creeping_layers(problem, [](const LayerCreep& creep) { return std::pair(creep.hypothesis, creep.curve_at); });
  std::vector<std::string> remarks;
  for (const auto& [kind, layers] : groups) {
    const LayerCreep& creep = *problem.layers[layers.front() - 1].creep;
    std::string& remark = remarks.emplace_back(
        fmt::format("Creep{} follows Hypothesis {}. The curve and σ'p that are given are read as those {}.",
                    place_of_layers(layers, groups.size()), letter_of(creep.hypothesis), when_reached(creep.curve_at)));
    if (creep.is_derived()) {
      remark += " " + explain_shift(problem, layers);
    } else if (creep.hypothesis == Hypothesis::a && !is_fitted) {
      remark +=
          " A 24-hour curve already includes creep, which would be counted twice. For such a curve, give the "
          "soil's test_height.";
    }
  }
  return remarks;
}

std::vector<std::string> comparison_remarks(const Problem& problem) {
  const auto groups = creeping_layers(problem, [](const LayerCreep& creep) { return creep.curve_at; });
  std::vector<std::string> remarks;
  remarks.reserve(groups.size());
  for (const auto& [curve_at, layers] : groups) {
    remarks.push_back(
        fmt::format("The curve and σ'p that are given{} are read as those {}, so Hypothesis {} is derived. {}",
                    place_of_layers(layers, groups.size()), when_reached(curve_at),
                    curve_at == CurveAt::end_of_primary ? "B" : "A", explain_shift(problem, layers)));
  }
  return remarks;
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
