#include "soak/random_case.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/constants.hpp"
#include "soak/random_site.hpp"
#include "studies/sampling.hpp"

namespace oedo::soak {
namespace {

class Generator : studies::Random {
 public:
  explicit Generator(std::uint64_t seed)
      : Random(seed),
        has_elements_(reaches(seed, first_axisymmetric_seed)),
        is_coupled_(reaches(seed, first_coupled_seed)),
        is_gradual_(has_elements_ ? !is_coupled_ && seed % 4 == 0 : reaches(seed, first_gradual_seed)) {}

  std::string make() {
    const bool ground = chance(0.3);
    const double height = ground ? log_uniform(1, 50) : log_uniform(0.01, is_coupled_ ? 0.3 : 50);
    stress_ = log_uniform(2, 500);
    const double diameter = is_coupled_ && !ground ? height * log_uniform(1.5, 6) : log_uniform(0.05, 3);
    const bool drained = chance(has_elements_ ? 0.5 : 0.35);
    has_tank_ = is_coupled_ && ground && !drained && chance(0.6);
    const std::string drainage = drained ? pick({"none", "none", "top", "both"}) : pick({"top", "bottom", "both"});
    const bool apparatus = !ground && height < diameter && chance(0.4);
    takes_vacuum_ = drainage == "top" || drainage == "none";
    std::string text = ground ? "[ground]\n" : fmt::format("[specimen]\nheight = '{:.4g} m'\n", height);
    if (!has_tank_) text += fmt::format("diameter = '{:.4g} m'\n", diameter);
    text += fmt::format("drainage = '{}'\ninitial_stress = '{:.4g} kPa'\n", drainage, stress_);
    if (ground && chance(0.5)) text += fmt::format("water_table = '{:.4g} m'\n", height * uniform(0, 0.4));

    double path = drainage == "both" ? height / 2 : height;
    if (drained) {
      const bool free = drainage == "none" && !ground && !apparatus && chance(0.6);
      text += drain(height, diameter, is_coupled_ ? chance(0.4) : free || has_elements_);
      path = drainage == "none" ? diameter : std::min(path, diameter);
    }
    if (apparatus) text += cell(height, diameter);
    if (has_tank_) {
      text += fmt::format("[fill]\nunit_weight = '20 kN/m3'\nbase_radius = '{:.4g} m'\nside_slope = 0\n",
                          height * log_uniform(0.3, 3));
    }
    permeability_ = log_uniform(1e-12, 1e-5);
    const int layers = ground ? 1 + static_cast<int>(uniform(0, 4)) : 0;
    for (int layer = 0; layer < layers; ++layer) {
      text += fmt::format("[[layer]]\nthickness = '{:.17g} m'\n", height / layers);
      text +=
          chance(0.5) ? fmt::format("unit_weight = '{:.3g} kN/m3'\n", uniform(10, 20)) : "specific_gravity = 2.65\n";
      text += soil(log_uniform(0.03, 30));
    }
    if (!ground) text += "[soil]\n" + soil(1);
    time_scale_ = square(path) * 9.81 * compressibility_ / permeability_;
    for (int left = 1 + static_cast<int>(uniform(0, 4)); left > 0; --left) text += "[[stage]]\n" + stage(ground);
    text += fmt::format("[solver]\nkinematics = '{}'\n", pick({"finite", "finite", "small"}));
    if (!has_elements_) return text;
    return text + fmt::format("engine = '{}'\ntolerance = 1e-2\n", is_coupled_ ? "coupled" : "axisymmetric");
  }

 private:
  std::string pick(std::initializer_list<const char*> words) { return words.begin()[below(words.size())]; }

  std::string drain(double height, double diameter, bool free) {
    std::string text = fmt::format("[drain]\nstrain = '{}'\n", free ? "free" : "equal");
    if (chance(0.15)) return text + "position = 'rim'\n";
    const double size = diameter / log_uniform(3, 40);
    text += fmt::format("diameter = '{:.4g} m'\n", size);
    if (chance(0.4))
      text += fmt::format("smear_diameter = '{:.4g} m'\n", size * uniform(1.2, 2.8)) + "smear_ratio = 3\n";
    if (is_coupled_) return text;
    if ((!free || has_elements_) && chance(0.25))
      text += fmt::format("discharge_capacity = '{:.4g} m3/yr'\n", log_uniform(0.1, 1000));
    if ((!free || has_elements_) && chance(0.25))
      text += fmt::format("length = '{:.4g} m'\n", height * uniform(0.3, 0.9));
    return text;
  }

  std::string cell(double height, double diameter) {
    const double stiffness = stress_ * square(diameter) / height;
    std::string text = fmt::format("[apparatus]\ncompliance = '{:.4g} m/kN'\n", log_uniform(1e-5, 1e-2) / stiffness);
    if (is_coupled_) text += fmt::format("platens = '{}'\n", pick({"smooth", "rough"}));
    if (chance(is_coupled_ ? 0.7 : 0.3) || has_elements_ != is_coupled_) return text;
    if (!is_coupled_) text += fmt::format("ring = '{}'\n", pick({"fixed", "floating"}));
    return text + fmt::format("wall_friction = {:.3g}\nslip = '{:.3g} m'\n", uniform(0.05, 0.5), height * 1e-4);
  }

  /// A curve with a flat start, a steep part past the yield stress, and a tail that never runs out of voids.
  [[nodiscard]] std::string curve(double void_ratio, double cc, double cr, double ocr) const {
    std::string text = "curve = [";
    for (int doubling = -1; doubling < 24; ++doubling) {
      const double stress = std::ldexp(stress_, doubling);
      text += fmt::format("['{:.4g} kPa', {:.6g}], ", stress, void_ratio);
      void_ratio -= 0.3 * (stress < ocr * stress_ ? 0.7 * cr : std::min(cc, 0.6 * void_ratio));
    }
    return text + "]\n";
  }

  std::string pick_model() {
    if (is_coupled_) return pick({"linear", "isotache", "isotache", "abc"});
    if (is_gradual_) return pick({"gradual", "gradual", "gradual", "structured", "table"});
    return pick({"linear", "natural-linear", "log-linear", "isotache", "isotache", "end-of-primary", "abc",
                 "lower-limit", "table"});
  }

  std::string soil(double permeability_factor) {
    const double void_ratio = log_uniform(0.4, 20);
    const double cc = void_ratio * uniform(0.12, 0.45);
    const double cr = cc * log_uniform(0.04, 0.3);
    const double ocr = chance(0.3) ? 1 : log_uniform(1, 20);
    const double calpha = cc * log_uniform(0.005, 0.08);
    const double natural = ln10 * (1 + void_ratio);
    compressibility_ = cc / (natural * stress_ * ocr);
    elastic_strain_ = cr / (1 + void_ratio);
    porosity_ = void_ratio / (1 + void_ratio);

    const std::string model = pick_model();
    std::string text = fmt::format("model = '{}'\n", model);
    if (is_coupled_) {
      text += fmt::format("poisson_ratio = {:.3g}\n", uniform(0.1, 0.3));
      text += fmt::format("K0 = {:.3g}\n", uniform(0.45, 0.7));
    }
    if (model != "table") text += fmt::format("void_ratio = {:.4g}\n", void_ratio);
    if (model == "linear" || model == "natural-linear") {
      compressibility_ /= 20;
      elastic_strain_ = compressibility_ * stress_;
      porosity_ /= 10;
      text += fmt::format("mv = '{:.4g} 1/kPa'\n", compressibility_);
    } else if (model == "table") {
      text += curve(void_ratio, cc, cr, ocr) + fmt::format("Cr = {:.4g}\nOCR = 1\n", cr);
      if (chance(0.6)) text += fmt::format("Calpha_over_Cc = {:.4g}\n", calpha / cc);
    } else if (model == "abc" || is_gradual_) {
      text += fmt::format("a = {:.4g}\nb = {:.4g}\nc = {:.4g}\nOCR = {:.4g}\n", cr / natural, cc / natural,
                          calpha / natural, ocr);
    } else {
      text += fmt::format("Cc = {:.4g}\nCr = {:.4g}\nOCR = {:.4g}\n", cc, cr, ocr);
      if (model == "isotache" || model == "end-of-primary") text += fmt::format("Calpha = {:.4g}\n", calpha);
    }
    if (is_gradual_) text += gradual_keys(model, cc / natural);
    return text + permeability(void_ratio, permeability_ * permeability_factor);
  }

  std::string gradual_keys(const std::string& model, double slope) {
    std::string text = fmt::format("delayed_share = {:.3g}\n", uniform(0, 0.95));
    text += fmt::format("delay_time = '{:.4g} s'\n", log_uniform(1e3, 1e9));
    if (model == "table") return text;
    text += fmt::format("bend = {:.3g}\n", chance(0.1) ? 0 : log_uniform(0.02, 1.5));
    text += fmt::format("stress_offset = '{:.3g} kPa'\n", chance(0.2) ? 0 : log_uniform(0.1, 20));
    if (chance(0.5)) text += "age = '1 d'\n";
    return model == "gradual" ? text : text + fmt::format("structure = {:.3g}\n", slope * uniform(0, 1));
  }

  std::string permeability(double void_ratio, double k) {
    const std::string law = pick({"constant", "log", "log", "power", "kozeny-carman", "table"});
    const double ck = void_ratio * uniform(0.25, 0.8);
    std::string keys = fmt::format("kv = '{:.4g} m/s', kh = '{:.4g} m/s'", k, k * log_uniform(1, 5));
    if (law == "log") keys += fmt::format(", Ck = {:.4g}", ck);
    if (law == "power") keys += fmt::format(", exponent = {:.3g}", uniform(2, 6));
    if (law == "table") {
      keys = fmt::format("curve = [[1e-4, '{:.4g} m/s'], [{:.4g}, '{:.4g} m/s'], [{:.4g}, '{:.4g} m/s']]", k / 300,
                         void_ratio, k, 3 * void_ratio, 30 * k);
    }
    return fmt::format("permeability = {{ law = '{}', {} }}\n", law, keys);
  }

  std::string load_step(double duration) {
    const double factor = 1 + log_uniform(0.01, stress_ < 100 ? 99 : 5);
    stress_ = chance(0.75) ? stress_ * factor : std::max(stress_ / factor, 0.5);
    std::string text = fmt::format("stress = '{:.4g} kPa'\n", stress_);
    if (takes_vacuum_ && chance(0.15)) text += fmt::format("vacuum = '{:.3g} kPa'\n", uniform(10, 90));
    if (chance(0.25)) text += fmt::format("ramp = '{:.4g} s'\n", duration * log_uniform(0.01, 0.9));
    return chance(0.2) ? text + fmt::format("until = {{ consolidation = {:.3g} }}\n", uniform(0.3, 0.995)) : text;
  }

  std::string stage(bool loads_only) {
    const double duration = std::clamp(time_scale_ * log_uniform(0.03, 100), 1.0, 1e4 * year);
    const std::string lasts = fmt::format("duration = '{:.4g} s'\n", duration);
    if (has_tank_) {
      const std::string lift = fmt::format("fill = '{:.4g} m'\n", stress_ / 20 * log_uniform(0.1, 2));
      return lift + fmt::format("ramp = '{:.4g} s'\n", duration * log_uniform(0.01, 0.9)) + lasts;
    }
    const double kind = uniform(0, loads_only ? 0.6 : 1);
    if (kind < 0.54) return load_step(duration) + lasts;
    if (kind < 0.6) return "stress = 'hold'\n" + lasts;
    if (kind < 0.66) return "strain_rate = '0 1/s'\n" + lasts;

    const double time = std::clamp(time_scale_ * log_uniform(1, 100), 100.0, 1e4 * year);
    const bool unloads = kind > 0.93;
    std::string control =
        fmt::format("strain_rate = '{:.4g} 1/s'", (unloads ? -elastic_strain_ : porosity_) * uniform(0.03, 0.4) / time);
    if (kind < 0.78) control = fmt::format("stress_rate = '{:.4g} kPa/s'", 3 * stress_ / time);
    if (kind < 0.74 && !is_coupled_)
      control = fmt::format("base_pressure = '{:.4g} kPa'", stress_ * uniform(0.02, 0.3));
    if (kind < 0.7 && !is_coupled_) control = fmt::format("pressure_ratio = {:.3g}", uniform(0.02, 0.3));
    stress_ *= unloads ? 0.5 : 4;
    return fmt::format("{}\nduration = '{:.4g} s'\nuntil = {{ stress = '{:.4g} kPa' }}\n", control, time, stress_);
  }

  bool has_elements_;
  bool is_coupled_;
  bool is_gradual_;
  bool has_tank_ = false;
  bool takes_vacuum_ = false;
  double stress_ = 0;  ///< Roughly, after the stages so far.
  double permeability_ = 0;
  double compressibility_ = 0;
  double elastic_strain_ = 0;
  double porosity_ = 0;
  double time_scale_ = 0;
};

}  // namespace

std::string random_case(std::uint64_t seed) {
  return is_site_seed(seed) ? random_site(seed) : Generator(seed).make();
}

}  // namespace oedo::soak
