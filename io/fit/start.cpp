#include <fmt/core.h>

#include "io/errors.hpp"
#include "io/fit/parts.hpp"
#include "lab/fitting.hpp"
#include "lab/reduce.hpp"

namespace oedo {
namespace {

using Reductions = std::vector<lab::Reduction>;

/// The median of what the tests give, or else the fallback.
template <class Property>
double typical(const Reductions& tests, double fallback, Property property) {
  lab::Series values;
  for (const lab::Reduction& test : tests) {
    if (property(test) > 0) values.push_back(property(test));
  }
  return values.empty() ? fallback : lab::median(values);
}

/// Carried back to no strain along a line of this slope.
double initial_permeability(const lab::Reduction& test, double ck_strain) {
  lab::Series values;
  values.reserve(test.steps.size() + test.crs.time.size());
  for (const lab::Step& step : test.steps)
    values.push_back(step.permeability.value * std::pow(10, step.strain.value / ck_strain));
  for (std::size_t i = 0; i < test.crs.time.size(); ++i) {
    if (test.crs.flags[i] == lab::Crs::Flag::valid)
      values.push_back(test.crs.linear.permeability[i] * std::pow(10, test.crs.strain[i] / ck_strain));
  }
  return lab::median(values);
}

/// The strain of the heaviest load, over the decades of stress up to it.
double chord(const lab::Test& test) {
  const lab::Readings& r = test.readings;
  const double decades =
      std::log10(*std::max_element(r.stress.begin(), r.stress.end()) / *test.specimen.initial_stress);
  const double strain = *std::max_element(r.strain.begin(), r.strain.end());
  return decades > 0 && strain > 0 ? strain / decades : 0.2;
}

/// Per strain and tenfold stress or time.
struct Ratios {
  double virgin = 0;
  double swelling = 0;
  double creep = 0;
};

std::string indices(const std::string& model, const Ratios& ratios, std::optional<double> void_ratio) {
  if (model == "abc")
    return fmt::format("a = {:.3g}\nb = {:.3g}\nc = {:.3g}\n", ratios.swelling / ln10, ratios.virgin / ln10,
                       ratios.creep / ln10);
  const double volume = 1 + void_ratio.value_or(0);
  std::string text = fmt::format("{} = {:.3g}\n{} = {:.3g}\n", void_ratio ? "Cc" : "CR", ratios.virgin * volume,
                                 void_ratio ? "Cr" : "RR", ratios.swelling * volume);
  if (model == "log-linear") return text;
  return text + fmt::format("{} = {:.3g}\n", void_ratio ? "Calpha" : "Calpha_strain", ratios.creep * volume);
}

std::string permeability_text(const Reductions& tests, const Ratios& ratios, std::optional<double> void_ratio) {
  const double volume = 1 + void_ratio.value_or(0);
  const double usual = void_ratio ? 0.5 * *void_ratio / volume : ratios.virgin;
  const double ck = std::clamp(
      typical(tests, usual, [&](const lab::Reduction& test) { return test.curve.ck.value / volume; }), 0.05, 1.0);
  const auto radial = [](const lab::Reduction& test) { return test.specimen.drainage == lab::Drainage::radial; };
  const auto along = [&](bool radially, double fallback) {
    return typical(tests, fallback, [&](const lab::Reduction& test) {
      return radial(test) == radially ? initial_permeability(test, ck) : NAN;
    });
  };
  const bool timed = std::any_of(tests.begin(), tests.end(), [](const lab::Reduction& test) {
    return test.kind == lab::Kind::incremental || test.crs.ratio_at_end_of_loading;
  });
  if (!timed) return R"({ law = "constant", kv = "1e-7 m/s" })";  // So that the specimen drains.
  const double vertical = along(false, along(true, 1e-9));
  const std::string_view per = void_ratio ? "" : "_strain";
  std::string keys = fmt::format(R"(law = "log", kv = "{:.3g} m/s", Ck{} = {:.3g})", vertical, per, ck * volume);
  if (std::any_of(tests.begin(), tests.end(), radial))
    keys += fmt::format(R"(, kh = "{:.3g} m/s", Ckh{} = {:.3g})", along(true, vertical), per, ck * volume);
  return "{ " + keys + " }";
}

std::string specimen_text(const lab::Specimen& specimen) {
  std::string text = fmt::format("[specimen]\nheight = \"{:.7g} mm\"\n", 1000 * specimen.height.value());
  if (specimen.diameter) text += fmt::format("diameter = \"{:.7g} mm\"\n", 1000 * *specimen.diameter);
  text += fmt::format("drainage = \"{}\"\ninitial_stress = \"{:.7g} kPa\"\n", open_faces(specimen.drainage.value()),
                      specimen.initial_stress.value());
  if (specimen.drain_diameter)
    text += fmt::format("[drain]\ndiameter = \"{:.7g} mm\"\n", 1000 * *specimen.drain_diameter);
  return specimen.keeps_its_height ? text + "[solver]\nkinematics = \"small\"\n" : text;
}

}  // namespace

std::string starting_case(const std::string& model, const std::vector<lab::Prepared>& prepared,
                          const std::vector<lab::Test>& readings_to_fit, const lab::Choices& choices) {
  Reductions tests;
  tests.reserve(readings_to_fit.size());
  for (const lab::Test& test : readings_to_fit) tests.push_back(lab::reduce(test, choices));
  const lab::Test& first = prepared.front().test;
  const auto of_curve = [&](lab::Found lab::Curve::*property, double fallback) {
    return typical(tests, fallback, [&](const lab::Reduction& test) { return (test.curve.*property).value; });
  };
  Ratios ratios{.virgin = std::clamp(of_curve(&lab::Curve::cc_strain, chord(first)), 0.006, 0.7)};
  ratios.swelling = ratios.virgin * std::clamp(of_curve(&lab::Curve::cr_strain, 0) / ratios.virgin, 0.1, 0.3);
  ratios.creep = ratios.virgin * std::clamp(of_curve(&lab::Curve::calpha_over_cc, 0.04), 0.01, 0.07);

  // One load step shows no yield, and is taken to be normally consolidated.
  double lowest = 0;
  for (const lab::Prepared& test : prepared) lowest = std::max(lowest, test.test.specimen.initial_stress.value());
  const double yield = typical(tests, prepared.front().steps.size() == 1 ? lowest : 5 * lowest, [](const auto& test) {
    const Range spread = lab::yield_spread(test.curve);
    return std::sqrt(spread.low * spread.high);
  });

  const std::optional<double> void_ratio = first.specimen.void_ratio;
  std::string text = specimen_text(first.specimen) + fmt::format("[soil]\nmodel = \"{}\"\n", model);
  if (void_ratio) text += fmt::format("void_ratio = {:.7g}\n", *void_ratio);
  text += fmt::format("preconsolidation = \"{:.7g} kPa\"\n", std::max(yield, lowest * (1 + 2e-6)));
  return text + indices(model, ratios, void_ratio) + "permeability = " + permeability_text(tests, ratios, void_ratio) +
         "\n";
}

}  // namespace oedo
