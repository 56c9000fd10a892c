#include "models/hypothesis_a.hpp"

namespace oedo::compression {
Entry isotache() {
  return {
      .name = "isotache",
      .description = "Hypothesis B: the soil creeps at all times, at a rate set by its stress and void ratio.",
      .keys = {&cc_key, &cr_key, &calpha_key, &cc_strain_key, &cr_strain_key, &calpha_strain_key, &reference_time_key},
      .has_preconsolidation = true,
      .make = [](Parameters& parameters, const VoidRatio& void_ratio) {
        const Slopes slopes = read_slopes(parameters, void_ratio);
        return make_creeping_law(Isotaches<false>{slopes, read_creep_slope(parameters, void_ratio, slopes),
                                                  std::log(parameters.number(reference_time_key))});
      }};
}

}  // namespace oedo::compression
