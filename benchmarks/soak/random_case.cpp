#include "soak/random_case.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "models/constants.hpp"

namespace oedo::soak {
namespace {

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : engine_(seed) {}

  std::string make() {
    height_ = log_uniform(0.01, 50);
    stress_ = log_uniform(2, 500);
    const double diameter = log_uniform(0.05, 3);
    const bool drain = chance(0.35);
    const std::string drainage = drain ? pick({"none", "none", "top", "both"}) : pick({"top", "bottom", "both"});
    std::string text = fmt::format(
        "[specimen]\nheight = \"{:.4g} m\"\ndiameter = \"{:.4g} m\"\ndrainage = \"{}\"\ninitial_stress = \"{:.4g} "
        "kPa\"\n",
        height_, diameter, drainage, stress_);
    double path = drainage == "both" ? height_ / 2 : height_;
    if (drain) {
      const bool free = drainage == "none" && chance(0.6);
      text += fmt::format("[drain]\ndiameter = \"{:.4g} m\"\nstrain = \"{}\"\n", diameter / log_uniform(3, 40),
                          free ? "free" : "equal");
      path = drainage == "none" ? diameter : std::min(path, diameter);
    }
    text += soil();
    time_scale_ = square(path) * 9.81 * compressibility_ / permeability_;
    for (int left = 1 + static_cast<int>(uniform(0, 4)); left > 0; --left) text += "[[stage]]\n" + stage();
    return text + fmt::format("[solver]\nkinematics = \"{}\"\n", pick({"finite", "finite", "small"}));
  }

 private:
  // The distributions of <random> differ between libraries; the engine does not.
  double uniform(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11), -53);
  }
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  bool chance(double probability) { return uniform(0, 1) < probability; }
  std::string pick(std::initializer_list<const char*> words) { return words.begin()[engine_() % words.size()]; }

  std::string soil() {
    const double void_ratio = log_uniform(0.4, 20);
    const double cc = void_ratio * uniform(0.12, 0.45);
    const double cr = cc * log_uniform(0.04, 0.3);
    const double ocr = chance(0.3) ? 1 : log_uniform(1, 20);
    const double calpha = cc * log_uniform(0.005, 0.08);
    const double ck = void_ratio * uniform(0.25, 0.8);
    const double anisotropy = log_uniform(1, 5);
    permeability_ = log_uniform(1e-12, 1e-5);
    compressibility_ = cc / (ln10 * (1 + void_ratio) * stress_ * ocr);
    elastic_strain_ = cr / (1 + void_ratio);
    porosity_ = void_ratio / (1 + void_ratio);

    const std::string model = pick({"linear", "log-linear", "isotache", "isotache", "end-of-primary"});
    std::string text = fmt::format("[soil]\nmodel = \"{}\"\nvoid_ratio = {:.4g}\n", model, void_ratio);
    if (model == "linear") {
      compressibility_ /= 20;
      elastic_strain_ = compressibility_ * stress_;
      porosity_ /= 10;
      text += fmt::format("mv = \"{:.4g} 1/kPa\"\n", compressibility_);
    } else {
      text += fmt::format("Cc = {:.4g}\nCr = {:.4g}\nOCR = {:.4g}\n", cc, cr, ocr);
      if (model != "log-linear") text += fmt::format("Calpha = {:.4g}\n", calpha);
    }
    const std::string law = chance(0.25) ? R"("constant")" : fmt::format(R"("log", Ck = {:.4g})", ck);
    return text + fmt::format("permeability = {{ law = {}, kv = \"{:.4g} m/s\", kh = \"{:.4g} m/s\" }}\n", law,
                              permeability_, anisotropy * permeability_);
  }

  std::string stage() {
    const double duration = std::clamp(time_scale_ * log_uniform(0.03, 100), 1.0, 1e4 * year);
    const std::string lasts = fmt::format("duration = \"{:.4g} s\"\n", duration);
    const double kind = uniform(0, 1);
    if (kind < 0.6) {
      const double factor = 1 + log_uniform(0.01, stress_ < 100 ? 99 : 5);
      stress_ = chance(0.75) ? stress_ * factor : std::max(stress_ / factor, 0.5);
      std::string text = fmt::format("stress = \"{:.4g} kPa\"\n", stress_) + lasts;
      if (chance(0.25)) text += fmt::format("ramp = \"{:.4g} s\"\n", duration * log_uniform(0.01, 0.9));
      return chance(0.2) ? text + fmt::format("until = {{ consolidation = {:.3g} }}\n", uniform(0.3, 0.995)) : text;
    }
    if (kind < 0.66) return "stress = \"hold\"\n" + lasts;
    if (kind < 0.74) return "strain_rate = \"0 1/s\"\n" + lasts;
    const double time = std::clamp(time_scale_ * log_uniform(1, 100), 100.0, 1e4 * year);
    const bool loads = kind < 0.92;
    const double strain = loads ? porosity_ * uniform(0.03, 0.4) : -elastic_strain_ * uniform(0.05, 0.5);
    stress_ *= loads ? 4 : 0.5;
    return fmt::format("strain_rate = \"{:.4g} 1/s\"\nduration = \"{:.4g} s\"\nuntil = {{ stress = \"{:.4g} kPa\" }}\n",
                       strain / time, time, stress_);
  }

  std::mt19937_64 engine_;
  double height_ = 0;
  double stress_ = 0;  ///< Roughly, after the stages so far.
  double permeability_ = 0;
  double compressibility_ = 0;
  double elastic_strain_ = 0;
  double porosity_ = 0;
  double time_scale_ = 0;
};

}  // namespace

std::string random_case(std::uint64_t seed) {
  return Generator(seed).make();
}

}  // namespace oedo::soak
