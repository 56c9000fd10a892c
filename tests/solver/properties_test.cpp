#include <fmt/core.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>

#include "support/cases.hpp"
#include "verification/reference_case.hpp"

// Descriptions of one problem that differ in form must give one result, within the tolerance. The sites are synthetic.
namespace oedo::test {
namespace {

double between(double low, double high) {
  return low + (high - low) * *rc::gen::resize(100, rc::gen::inRange(0, 1001)) / 1000;
}

struct Units {
  std::string_view length = "m";
  double metres = 1;
  std::string_view stress = "kPa";
  double kilopascals = 1;
  std::string_view time = "s";
  double seconds = 1;
};

/// A random site under one ramped load, which can be written in several ways.
struct Site {
  std::string model = *rc::gen::element<std::string>("log-linear", "isotache", "end-of-primary");
  std::string drainage = *rc::gen::element<std::string>("top", "bottom", "both");
  bool has_drain = *rc::gen::arbitrary<bool>();
  double thickness = between(1, 12);
  double water_table = between(0, 3);
  double unit_weight = between(13, 19);
  double void_ratio = between(1.5, 3);
  double ocr = between(1, 3);
  double cc = between(0.3, 0.9);
  double permeability = std::pow(10, between(-9.5, -8));
  double stress = between(40, 150);
  double ramp = between(1, 100) * day;
  double duration = between(1, 50) * year;
  Units units{};

  [[nodiscard]] std::string length(double value) const {
    return fmt::format("'{} {}'", value / units.metres, units.length);
  }
  [[nodiscard]] std::string pressure(double value) const {
    return fmt::format("'{} {}'", value / units.kilopascals, units.stress);
  }
  [[nodiscard]] std::string time(double value) const {
    return fmt::format("'{} {}'", value / units.seconds, units.time);
  }

  [[nodiscard]] std::string ground() const {
    std::string text = fmt::format("[ground]\ndrainage = '{}'\ninitial_stress = {}\nwater_table = {}\n", drainage,
                                   pressure(20), length(water_table));
    if (has_drain)
      text += fmt::format("[drain]\ndiameter = {}\nspacing = {}\npattern = 'square'\n", length(0.06), length(2.5));
    return text + fmt::format("[output]\ntimes = [{}, {}, {}, {}, {}]\n", time(ramp / 2), time(ramp), time(2 * ramp),
                              time(0.7 * duration), time(duration));
  }

  [[nodiscard]] std::string laws() const {
    return fmt::format("model = '{}'\nvoid_ratio = {}\nvirgin_stress = {}\nCc = {}\n{}", model, void_ratio,
                       pressure(50), cc, model == "log-linear" ? "" : fmt::format("Calpha = {}\n", 0.04 * cc));
  }

  [[nodiscard]] std::string layer(double part, const std::string& law_keys) const {
    return fmt::format(
               "[[layer]]\nthickness = {}\nunit_weight = '{} {}/{}'\nOCR = {}\nCr = {}\npermeability = {{ law = 'log', "
               "kv = '{} {}/{}', Ck = 1.0 }}\n",
               length(part * thickness), unit_weight / units.kilopascals * units.metres, units.stress, units.length,
               ocr, cc / 8, permeability / units.metres * units.seconds, units.length, units.time) +
           law_keys;
  }

  [[nodiscard]] std::string stage(double to, double ramped, double lasts) const {
    return fmt::format("[[stage]]\nstress = {}\nramp = {}\nduration = {}\n", pressure(to), time(ramped), time(lasts));
  }

  [[nodiscard]] std::string layers() const { return layer(1, laws()); }
  [[nodiscard]] std::string stages() const { return stage(stress, ramp, duration); }

  /// Each of two results may be off by the tolerance, but they share most of their error.
  void expect_same_as(const std::string& text) const {
    const Solution plain = solve(parse(ground() + layers() + stages()).problem);
    const Solution other = solve(parse(text).problem);
    RC_ASSERT(!plain.failure && !other.failure);
    RC_ASSERT(verification::history_error(other.history, plain.history) <= 1e-4);
  }
};

TEST(Property, SplittingALayerInTwoChangesNothing) {
  EXPECT_TRUE(rc::check([] {
    const Site site;
    const double part = between(0.02, 0.98);
    site.expect_same_as(site.ground() + site.layer(part, site.laws()) + site.layer(1 - part, site.laws()) +
                        site.stages());
  }));
}

TEST(Property, SplittingAStageInTwoChangesNothing) {
  EXPECT_TRUE(rc::check([] {
    const Site site;
    const double cut = site.ramp + std::pow(between(0, 0.99), 3) * (site.duration - site.ramp);
    site.expect_same_as(site.ground() + site.layers() + site.stage(site.stress, site.ramp, cut) +
                        site.stage(site.stress, 0, site.duration - cut));
  }));
}

TEST(Property, SplittingARampInTwoChangesNothing) {
  EXPECT_TRUE(rc::check([] {
    const Site site;
    const double part = between(0.05, 0.95);
    site.expect_same_as(site.ground() + site.layers() +
                        site.stage(std::lerp(20.0, site.stress, part), part * site.ramp, part * site.ramp) +
                        site.stage(site.stress, (1 - part) * site.ramp, site.duration - part * site.ramp));
  }));
}

TEST(Property, ChangingUnitsChangesNothing) {
  EXPECT_TRUE(rc::check([] {
    const Site site;
    Site other = site;
    other.units = *rc::gen::arbitrary<bool>() ? Units{"ft", 0.3048, "psf", 0.04788025898, "d", 86400}
                                              : Units{"cm", 0.01, "bar", 100, "yr", 31557600};
    site.expect_same_as(other.ground() + other.layers() + other.stages());
  }));
}

TEST(Property, ATableSampledFromAStraightLawReproducesIt) {
  EXPECT_TRUE(rc::check([] {
    const Site site;
    std::string table = site.model != "log-linear" ? "Calpha_over_Cc = 0.04\n" : "";
    if (site.model == "end-of-primary") table += "hypothesis = 'A'\n";
    table += "model = 'table'\ncurve = [";
    double stress = 10;
    while (stress < 4000) {
      table += fmt::format("['{} kPa', {}], ", stress, site.void_ratio - site.cc * std::log10(stress / 50));
      stress *= between(1.3, 2.2);
      if (site.void_ratio - site.cc * std::log10(stress / 50) <= 0) break;
    }
    site.expect_same_as(site.ground() + site.layer(1, table + "]\n") + site.stages());
  }));
}

TEST(Property, IndicesPerStrainNeedNoVoidRatio) {
  const std::string text = specimen + clay + load("300 kPa", "1 d") + load("150 kPa", "1 d") +
                           "[output]\ntimes = ['1 min', '1 h', '25 h']\n";
  const Settings per_strain{"soil={ model = 'isotache', OCR = 1, CR = 0.3, RR = 0.03, Calpha_strain = 0.012 }",
                            "soil.permeability={ law = 'log', kv = '1e-9 m/s', Ck_strain = 0.3333333333333 }"};
  const Solution plain = simulate(text);
  EXPECT_LT(verification::history_error(simulate(text, per_strain).history, plain.history), 1e-6);
  EXPECT_LT(
      verification::history_error(simulate(text, per_strain + Settings{"soil.void_ratio=2"}).history, plain.history),
      1e-6);
}

}  // namespace
}  // namespace oedo::test
