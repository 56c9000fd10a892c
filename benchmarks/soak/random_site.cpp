#include "soak/random_site.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "models/constants.hpp"
#include "soak/random_case.hpp"
#include "soak/random_plan.hpp"

// No expression draws twice, because compilers differ in the order of their arguments.
namespace oedo::soak {
namespace {

std::string line(std::string_view key, double value, std::string_view unit = "") {
  return unit.empty() ? fmt::format("{} = {:.4g}\n", key, value) : fmt::format("{} = '{:.4g} {}'\n", key, value, unit);
}

std::string word(std::string_view key, std::string_view value) {
  return fmt::format("{} = '{}'\n", key, value);
}

class Generator : studies::Random {
 public:
  explicit Generator(std::uint64_t seed) : Random(seed) {
    if (reaches(seed, first_plan_seed)) plan_.emplace(~seed);
  }

  std::string make() {
    slurry_ = !plan_ && chance(0.2);
    grows_ = slurry_ && chance(0.5);
    has_fill_ = chance(slurry_ || plan_ ? 0.25 : 0.75);
    ground();
    const std::size_t layers = 1 + below(slurry_ ? 3 : 5);
    for (std::size_t i = 0; i < layers; ++i) layer(i, layers);
    if (chance(0.35)) drain();
    if (has_fill_) fill();
    if (grows_) deposit();
    if (plan_) text_ += plan_->tables();
    for (std::size_t left = 1 + below(4); left > 0; --left) {
      stage();
      if (plan_) text_ += plan_->stage_keys(left == 1);
    }
    if (plan_) text_ += plan_->lines();
    text_ += "[output]\n" + (plan_ ? plan_->output_keys() : "");
    if (chance(0.4)) text_ += line("residual_after", elapsed_ * uniform(0.01, 0.9), "d");
    if (half_width_ > 0 && chance(0.5)) offsets();
    text_ += "[solver]\n";
    return text_ + word("kinematics", pick({"finite", "finite", "small"}));
  }

 private:
  std::string pick(std::initializer_list<const char*> words) { return words.begin()[below(words.size())]; }

  void ground() {
    const std::string drainage = grows_ ? pick({"top", "both"}) : pick({"top", "top", "top", "both", "both", "bottom"});
    takes_vacuum_ = drainage == "top";
    text_ = "[ground]\n" + word("drainage", drainage);
    if (!slurry_ && chance(0.15)) text_ += line("initial_stress", surface_stress_ = log_uniform(0.1, 20), "kPa");
    if (chance(0.65)) water_table_ = slurry_ || chance(0.15) ? -uniform(0, 3) : uniform(0, 2);
    text_ += line("water_table", water_table_, "m");
    if (plan_) text_ += plan_->ground_keys();
  }

  void layer(std::size_t index, std::size_t count) {
    const double thickness = std::round(100 * log_uniform(slurry_ && index == 0 ? 2 : 0.3, 12)) / 100;
    const bool drained = count > 1 && (index == 0 ? !slurry_ && chance(0.1) : chance(0.3));
    const std::string name = fmt::format("{}{}", drained ? "sand" : "soil", index + 1);
    text_ +=
        "[[layer]]\n" + word("name", name) + (plan_ ? plan_->layer_keys(thickness) : line("thickness", thickness, "m"));
    if (index == 0) top_thickness_ = thickness;
    if (drained) {
      sand(name, index);
    } else if (slurry_ && index == 0) {
      slurry(thickness);
    } else {
      soft_soil(thickness);
    }
    depth_ += thickness;
  }

  void sand(const std::string& name, std::size_t index) {
    text_ += "drained = true\nunit_weight = '20 kN/m3'\n";
    if (chance(0.5)) text_ += "moist_unit_weight = '18 kN/m3'\n";
    text_ += chance(0.7) ? "model = 'linear'\n" + line("mv", log_uniform(0.01, 0.1), "1/MPa")
                         : "model = 'log-linear'\nCR = 0.005\nRR = 0.001\nOCR = 1\n";
    if (index > 0 && chance(0.35)) text_ += line("head", uniform(-1, 0.5) * burden_ / 10, "m");
    if (index > 0) beds_.emplace_back(name, burden_);
    burden_ += 10 * (depth_ > 0 ? 0.3 : top_thickness_);
  }

  void slurry(double thickness) {
    const double void_ratio = log_uniform(2, 15);
    const std::string model = pick({"power", "power", "power", "linear", "natural-linear"});
    text_ += "slurry = true\nspecific_gravity = 2.7\n" + word("model", model) + line("void_ratio", void_ratio);
    if (model == "power") {
      power(void_ratio, log_uniform(0.02, 1));
    } else {
      text_ += line("mv", log_uniform(1e-4, 2e-3), "1/kPa");
    }
    text_ += fmt::format("permeability = {{ law = 'power', kv = '{:.4g} m/s'", log_uniform(3e-9, 1e-6));
    text_ += fmt::format(", exponent = {:.3g}, at_void_ratio = {:.4g} }}\n", uniform(2, 5), void_ratio);
    burden_ += 0.3 * thickness;
  }

  /// `onset` is the stress at which the curve has that void ratio [kPa].
  void power(double void_ratio, double onset) {
    const double exponent = -uniform(0.1, 0.3);
    text_ += line("coefficient", void_ratio / std::pow(onset, exponent)) + line("exponent", exponent);
    text_ += line("Cr", void_ratio * uniform(0.003, 0.02));
  }

  /// The void ratio falls by `cc` for each tenfold stress, but never runs out.
  void table(double void_ratio, double cc) {
    text_ += "curve = [";
    for (int doubling = -2; doubling < 13; ++doubling) {
      text_ += fmt::format("['{} kPa', {:.6g}], ", std::ldexp(1.0, doubling), void_ratio);
      void_ratio -= 0.3 * std::min(cc, 0.4 * void_ratio);
    }
    text_ += "]\n" + line("Cr", cc / 20);
    if (chance(0.5)) text_ += line("Calpha_over_Cc", uniform(0.02, 0.06));
  }

  /// Returns whether the law has a preconsolidation pressure.
  bool compression(double void_ratio) {
    const std::string model =
        pick({"linear", "natural-linear", "log-linear", "isotache", "isotache", "isotache", "end-of-primary", "abc",
              "abc", "lower-limit", "table", "gradual", "structured", "power"});
    const double cc = void_ratio * uniform(0.15, 0.4);
    const double cr = cc * log_uniform(0.06, 0.25);
    const double calpha = cc * uniform(0.02, 0.07);
    const double natural = ln10 * (1 + void_ratio);
    text_ += word("model", model);
    if (model != "table") text_ += line("void_ratio", void_ratio);
    if (model.ends_with("linear") && model != "log-linear") {
      text_ += line("mv", log_uniform(1e-4, 2e-3), "1/kPa");
      return false;
    }
    if (model == "table") {
      table(void_ratio, cc);
    } else if (model == "power") {
      power(void_ratio, log_uniform(0.5, 10));
    } else if (model == "abc" || model == "gradual" || model == "structured") {
      text_ += line("a", cr / natural) + line("b", cc / natural) + line("c", calpha / natural);
    } else {
      text_ += line("Cc", cc) + line("Cr", cr);
    }
    if (model == "isotache" || model == "end-of-primary") text_ += line("Calpha", calpha);
    if (model == "structured") text_ += line("structure", uniform(0, 1) * cc / natural);
    if (model == "gradual" || model == "structured") {
      text_ += line("bend", log_uniform(0.05, 1));
      text_ += line("stress_offset", chance(0.2) ? 0 : log_uniform(0.1, 10), "kPa");
      text_ += line("delayed_share", uniform(0, 0.8));
      text_ += line("delay_time", log_uniform(0.1, 1000), "d");
    }
    return true;
  }

  void soft_soil(double thickness) {
    const double void_ratio = log_uniform(0.8, 8);
    const double buoyant = 9.81 * (void_ratio > 4 ? 0.8 : 1.65) / (1 + void_ratio);
    if (chance(0.2)) {
      text_ += line("specific_gravity", void_ratio > 4 ? 1.8 : 2.65);
    } else {
      text_ += line("unit_weight", 9.81 + buoyant, "kN/m3");
      if (chance(0.3)) text_ += line("moist_unit_weight", 9 + buoyant, "kN/m3");
    }
    const bool yields = compression(void_ratio);
    const bool underconsolidated = yields && chance(0.12);
    if (underconsolidated) {
      text_ += line("OCR", uniform(0.4, 0.95));
    } else if (yields) {
      text_ += chance(0.5) ? line("POP", log_uniform(2, 40), "kPa") : line("OCR", chance(0.2) ? 1 : uniform(1.1, 3));
    }
    const double above = burden_;
    burden_ += buoyant * thickness;
    if (!underconsolidated && !slurry_ && chance(0.12)) {
      const double share = uniform(0.1, 0.6);
      text_ += fmt::format("excess_pressure = ['{:.3g} kPa', '{:.3g} kPa']\n", share * above, share * burden_);
    }
    permeability(void_ratio);
  }

  void permeability(double void_ratio) {
    const std::string law = pick({"constant", "log", "log", "power", "kozeny-carman"});
    const double k = log_uniform(1e-10, 1e-7);
    text_ += fmt::format("permeability = {{ law = '{}', ", law);
    text_ += chance(0.3) ? fmt::format("cv = '{:.3g} m2/yr'", log_uniform(0.3, 20))
                         : fmt::format("kv = '{:.3g} m/s', kh = '{:.3g} m/s'", k, k * uniform(1, 4));
    if (law == "log") text_ += fmt::format(", Ck = {:.3g}", void_ratio * uniform(0.3, 0.6));
    if (law == "power") text_ += fmt::format(", exponent = {:.3g}", uniform(2, 5));
    text_ += " }\n";
  }

  void drain() {
    text_ += "[drain]\nwidth = '100 mm'\nthickness = '4 mm'\n" + line("spacing", uniform(0.9, 3), "m");
    text_ += word("pattern", pick({"square", "triangular"}));
    if (chance(0.5)) text_ += "smear_diameter = '200 mm'\n" + line("smear_ratio", uniform(1.5, 5));
    if (chance(0.5)) text_ += line("discharge_capacity", log_uniform(5, 500), "m3/yr");
    if (chance(0.4)) text_ += line("length", depth_ * uniform(0.3, 0.95), "m");
    if (chance(0.6)) text_ += line("installed", log_uniform(1, 300), "d");
    if (plan_) text_ += plan_->drain_keys();
  }

  void fill() {
    highest_ = log_uniform(0.5, slurry_ ? 2 : 8);
    const double weight = uniform(15, 20);
    text_ += "[fill]\n" + line("unit_weight", weight, "kN/m3");
    if (chance(0.7)) text_ += line("saturated_unit_weight", weight + 2, "kN/m3");
    if (chance(0.15)) text_ += "submerging = false\n";
    if (chance(0.3)) return;
    const double slope = chance(0.15) ? 0 : uniform(1, 4);
    const double crest = log_uniform(2, 60);
    half_width_ = crest / 2 + slope * highest_;
    text_ += chance(0.6) ? line("base_width", 2 * half_width_, "m") : line("base_radius", half_width_, "m");
    text_ += slope > 0 && chance(0.3) ? line("crest_width", crest, "m") : line("side_slope", slope);
    text_ += word("spread", pick({"boussinesq", "buisman"}));
  }

  void offsets() {
    std::vector<double> offsets{half_width_ * uniform(0.1, 0.9)};
    for (std::size_t more = below(3); more > 0; --more)
      offsets.push_back(offsets.back() + half_width_ * uniform(0.1, 0.8));
    text_ += fmt::format("offsets = ['{:.4g} m']\n", fmt::join(offsets, " m', '"));
  }

  void timing(double ramp_chance) {
    const double duration = log_uniform(10, 20'000);
    elapsed_ += duration;
    text_ += line("duration", duration, "d");
    if (chance(ramp_chance)) text_ += line("ramp", duration * (chance(0.2) ? 1 : log_uniform(0.005, 0.9)), "d");
  }

  void deposit() {
    if (chance(0.5)) {
      text_ += "[[stage]]\n" + line("deposit", top_thickness_ * uniform(0.2, 0.8), "m");
      timing(0.9);
    }
    text_ += "[[stage]]\n" + line("deposit", top_thickness_, "m");
    timing(0.9);
  }

  /// The first lift has some height; a later one may take fill off, or all of it.
  void lift() {
    const bool to_level = chance(0.3);
    const double height = placed_ && chance(0.1) ? 0 : highest_ * uniform(0.15, 1) * (to_level ? 0.6 : 1);
    const char* key = to_level ? "level" : "fill";
    text_ += height > 0 && chance(0.15) ? fmt::format("{} = ['{:.4g} m', '{:.4g} m']\n", key, height / 2, height)
                                        : line(key, height, "m");
    if (placed_ && chance(0.3)) {
      const double weight = uniform(5, 22);
      text_ += line("unit_weight", weight, "kN/m3");
      text_ += line("saturated_unit_weight", std::max(weight + 1, 11.0), "kN/m3");
    }
    placed_ = true;
  }

  /// Returns whether anything changes.
  bool water() {
    const bool table_moves = chance(0.2);
    if (table_moves) text_ += line("water_table", water_table_ + uniform(-0.7, 2), "m");
    if (beds_.empty() || !chance(0.35)) return table_moves;
    const auto& [name, burden] = beds_[below(beds_.size())];
    text_ += fmt::format("heads = {{ {} = '{:.3g} m' }}\n", name, chance(0.8) ? -uniform(0.3, 5) : burden / 40);
    return true;
  }

  void stage() {
    text_ += "[[stage]]\n";
    const bool holds = (placed_ || !has_fill_) && chance(plan_ ? 0.75 : 0.3);
    if (holds) {
      text_ += "stress = 'hold'\n";
    } else if (has_fill_ && (!placed_ || chance(0.9))) {
      lift();
    } else {
      text_ += line("stress", surface_stress_ + log_uniform(2, slurry_ ? 30 : 150), "kPa");
    }
    const bool changes = water() || !holds || plan_;
    if ((!holds || plan_) && takes_vacuum_ && chance(0.12)) text_ += line("vacuum", uniform(20, 80), "kPa");
    if (!holds && chance(0.12)) text_ += fmt::format("until = {{ consolidation = {:.3g} }}\n", uniform(0.3, 0.95));
    timing(changes ? 0.55 : 0);
  }

  std::optional<RandomPlan> plan_;
  std::string text_;
  bool slurry_ = false;
  bool grows_ = false;
  bool has_fill_ = false;
  bool placed_ = false;
  bool takes_vacuum_ = false;
  double surface_stress_ = 0;
  double water_table_ = 0;
  double top_thickness_ = 0;
  double depth_ = 0;                                  ///< Of the layers so far.
  double burden_ = 0;                                 ///< No more than the effective stress under them [kPa].
  double highest_ = 0;                                ///< No stage places more fill.
  double half_width_ = 0;                             ///< Of a fill with a base.
  double elapsed_ = 0;                                ///< [d]
  std::vector<std::pair<std::string, double>> beds_;  ///< Buried drained layers, each with the burden on it.
};

}  // namespace

std::string random_site(std::uint64_t seed) {
  return Generator(seed).make();
}

}  // namespace oedo::soak
