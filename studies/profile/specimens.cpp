#include "lab/in_situ.hpp"
#include "lab/percentile.hpp"
#include "lab/reduce.hpp"
#include "models/water.hpp"
#include "studies/profile/profile.hpp"

namespace oedo::studies {
namespace {

using lab::Found;

/// What a loading step, or a reading of a CRS test, shows of the flow.
struct Flow {
  Range stresses;
  double strain;
  Found cv;
  Found permeability;
};

/// The laboratory's own cv serves where there are no time readings.
std::vector<Flow> flows_of(const lab::Reduction& test) {
  std::vector<Flow> flows;
  double greatest = 0;
  for (const lab::Step& step : test.steps) {
    const Range stresses{std::fmax(step.previous_stress.value, step.stress.value / 4), step.stress.value};
    if (stresses.high > greatest && stresses.high > stresses.low && !step.reported.is_radial) {
      flows.push_back({stresses, (step.start_strain + step.strain.value) / 2,
                       step.permeability ? step.methods()[step.permeability_method]->cv : Found{step.reported.any_cv()},
                       step.permeability ? step.permeability : step.reported_permeability()});
    }
    greatest = std::fmax(greatest, stresses.high);
  }
  const lab::Crs& crs = test.crs;
  for (std::size_t i = 1; i < crs.time.size(); ++i) {
    const lab::Theory& theory = crs.leading();
    const Range stresses{std::fmax(greatest, theory.effective_stress[i - 1]), theory.effective_stress[i]};
    if (crs.flags[i] == lab::Crs::Flag::valid && stresses.high > stresses.low && stresses.low > 0)
      flows.push_back({stresses,
                       crs.strain[i],
                       {theory.cv[i], {}, crs.pressure_doubt},
                       {theory.permeability[i], {}, crs.pressure_doubt}});
    greatest = std::fmax(greatest, stresses.high);
  }
  std::erase_if(flows, [](const Flow& flow) { return !(flow.cv.value > 0 && flow.permeability.value > 0); });
  return flows;
}

/// The geometric mean, with each flow weighted by the logarithm of the stresses that it shares with the range. Flows in
/// doubt are used only if no other shares any. If none does, the nearest is used, and is in doubt.
template <class Value>
Found mean_over(const std::vector<Flow>& flows, const Range& range, const Value& value_of) {
  if (flows.empty()) return lab::missing("no-time-readings");
  const auto shared = [&](const Flow& flow) {
    return std::log(std::min(flow.stresses.high, range.high) / std::max(flow.stresses.low, range.low));
  };
  for (const bool with_doubts : {false, true}) {
    Found mean;
    double sum = 0;
    double weights = 0;
    for (const Flow& flow : flows) {
      if (shared(flow) <= 0 || (!with_doubts && value_of(flow).doubt)) continue;
      mean = value_of(flow);
      sum += shared(flow) * std::log(mean.value);
      weights += shared(flow);
    }
    mean.value = std::exp(sum / weights);
    if (mean) return mean;
  }
  Found nearest = value_of(*std::ranges::max_element(flows, {}, shared));
  nearest.doubt_if(true, "at-other-stresses");
  return nearest;
}

}  // namespace

void describe_specimen(const lab::Reduction& test, double effective_stress, double load, ProfileSpecimen& specimen) {
  constexpr std::array weights{1.0, 1.0, 0.7, 0.3, 0.1};  // In the order of lab::Quality.
  const lab::Curve& curve = test.curve;
  specimen.in_situ = lab::compare_with_ground(test, effective_stress);
  specimen.preconsolidation = lab::typical_yield(curve);
  specimen.weight = weights.at(static_cast<std::size_t>(specimen.in_situ.quality));

  auto& values = specimen.values;
  values[property::virgin] = curve.cc_strain;
  values[property::swelling] = curve.cr_strain;
  values[property::creep] =
      curve.calpha_over_cc ? curve.calpha_over_cc.times(curve.cc_strain) : Found{lab::reported_creep(test)};
  values[property::yield] = specimen.in_situ.ocr;
  const double e0 = test.specimen.void_ratio.value_or(NAN);
  const Found& slope = values[property::permeability_slope] = curve.ck.times({1 / (1 + e0)});

  const std::vector<Flow> flows = flows_of(test);
  const Range range{effective_stress, effective_stress + load};
  Found correction{temperature_factor(test.specimen.temperature.value_or(standard_temperature), standard_temperature)};
  correction.doubt_if(test.specimen.drainage == lab::Drainage::radial, "flow-is-radial");
  specimen.cv = mean_over(flows, range, [&](const Flow& flow) { return flow.cv.times(correction); });
  const double per_decade = slope.is_sure() ? slope.value : lab::usual_permeability_slope(e0);
  const double start = lab::strain_under(curve, effective_stress);
  values[property::permeability] = mean_over(flows, range, [&](const Flow& flow) {
    return flow.permeability.times(correction)
        .times({lab::is_known(start) ? std::pow(10, (flow.strain - start) / per_decade) : 1});
  });
}

}  // namespace oedo::studies
