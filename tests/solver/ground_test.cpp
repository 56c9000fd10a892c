#include <gmock/gmock.h>

#include <cmath>

#include "commands/run.hpp"
#include "models/closed_forms/vertical.hpp"
#include "solver/initial_state.hpp"
#include "support/cases.hpp"
#include "text/errors.hpp"

namespace oedo::test {
namespace {

using ::testing::HasSubstr;

/// The second layer's keys are on lines 15 to 22.
const std::string site = R"([ground]
drainage = "top"
initial_stress = "10 kPa"
water_table = "1 m"
[[layer]]
thickness = "2 m"
unit_weight = "18 kN/m3"
model = "log-linear"
POP = "200 kPa"
CR = 0.2
RR = 0.02
permeability = { law = "constant", kv = "1e-8 m/s" }

[[layer]]
thickness = "6 m"
unit_weight = "15 kN/m3"
model = "log-linear"
void_ratio = 2.0
OCR = 1.5
Cc = 0.9
Cr = 0.09
permeability = { law = "log", kv = "1e-9 m/s", Ck = 1.0 }
)";

double site_stress(double depth) {
  return 10 + 18 * std::min(depth, 2.0) + 15 * std::max(depth - 2, 0.0) - 9.81 * std::max(depth - 1, 0.0);
}

/// The midpoint rule, on enough points for 1e-7.
template <class Function>
double integral(double from, double to, Function function) {
  double sum = 0;
  for (int i = 0; i < 4000; ++i) sum += function(from + (to - from) * (i + 0.5) / 4000);
  return sum * (to - from) / 4000;
}

double final_strain(double depth, double load) {
  const double start = site_stress(depth);
  if (depth < 2) return 0.02 * std::log10((start + load) / start);
  return (0.09 * std::log10((start + load) / start) +
          0.81 * std::max(std::log10((start + load) / (1.5 * start)), 0.0)) /
         3;
}

TEST(Ground, FinalSettlementAtEachDepthIsTheHandCalculation) {
  const Solution solution =
      simulate(site + load("35 kPa", "1000 yr"), {"output.depths=['0 m', '0.7 m', '3 m', '7.5 m']"});
  const auto strain = [](double depth) { return final_strain(depth, 25); };
  std::size_t probe = 0;
  for (const double depth : {0.0, 0.7, 3.0, 7.5}) {
    const double settlement = integral(std::min(depth, 2.0), 2, strain) + integral(std::max(depth, 2.0), 8, strain);
    const PointValues point = last(solution).probes[probe++];
    EXPECT_NEAR(point.settlement, settlement, 1e-4 * last(solution).settlement) << depth;
    EXPECT_NEAR(point.effective_stress, site_stress(depth) + 25, 1e-3) << depth;
    EXPECT_EQ(std::isnan(point.void_ratio), depth < 2);
  }
  EXPECT_NEAR(last(solution).probes[0].settlement, last(solution).settlement, 1e-14);
  EXPECT_TRUE(std::isnan(last(solution).void_ratio));
}

TEST(Ground, ASurchargeLeavesTheSoilSwollenAlongCr) {
  const Solution solution =
      simulate(site + stage("stress = ['60 kPa', '110 kPa', '70 kPa']; ramp = '30 d'; duration = '1000 yr'"));
  const auto strain = [](double depth) {
    return final_strain(depth, 100) -
           (depth < 2 ? 0.02 : 0.03) * std::log10((site_stress(depth) + 100) / (site_stress(depth) + 60));
  };
  EXPECT_NEAR(last(solution).settlement, integral(0, 2, strain) + integral(2, 8, strain),
              1e-4 * solution.largest_settlement);
}

TEST(Ground, UnderHypothesisAOnlyTheDepthsNearYieldCreepWithCalpha) {
  const Settings under_a{"layer.2.model=end-of-primary", "layer.2.Calpha=0.036", "output.times=['100 yr', '1000 yr']"};
  const Solution solution = simulate(site + load("35 kPa", "1000 yr"), under_a);
  // The upper part of the 6 m of clay yields, and the rest creeps at least as it does in recompression.
  const double border = 2 + (2 * 25 - site_stress(2)) / (15 - 9.81);
  const double per_decade = solution.history[1].settlement - solution.history[0].settlement;
  EXPECT_GT(per_decade, 0.012 * (border - 2) + 0.0012 * (8 - border));
  EXPECT_LT(per_decade, 0.012 * 6);
  EXPECT_LE(solution.mesh_error, 1e-4);
}

// With Gs, the weight of the grains above a point is the rise in stress, so depth is an integral over stress.
TEST(Ground, SpecificGravityAndAVirginLineAreInEquilibrium) {
  const Problem problem = parse(site + load("35 kPa", "1 yr"), {"layer.2.unit_weight=", "layer.2.specific_gravity=2.7",
                                                                "layer.2.virgin_stress=50 kPa"})
                              .problem;
  const InitialPoint point = InitialState(problem).at(1, 6.3);
  const auto void_ratio = [](double stress) {
    return 2 - 0.9 * std::log10(1.5 * stress / 50) + 0.09 * std::log10(1.5);
  };
  EXPECT_NEAR(
      integral(site_stress(2), point.stress, [&](double stress) { return (1 + void_ratio(stress)) / (1.7 * 9.81); }),
      4.3, 1e-6);
  EXPECT_NEAR(point.void_ratio, void_ratio(point.stress), 1e-12);
}

std::string outcome(const Settings& settings, const std::string& more = "") {
  try {
    return commands::run({parse(site + more + load("100 kPa", "100 yr"), settings)})->failure().text;
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(BadGround, MessagesNameTheLayer) {
  const Settings table{"layer.2.model=table", "layer.2.void_ratio=", "layer.2.Cc="};
  for (const auto& [settings, message] : std::vector<std::pair<Settings, std::string>>{
           {{"ground.initial_stress=0 kPa", "layer.1.slurry=true"},
            "layer.1.model = \"log-linear\" is logarithmic in stress, and too much of this ground starts with none"},
           {{"layer.2.OCR=", "layer.2.preconsolidation=50 kPa"},
            "layer.2.preconsolidation = \"50 kPa\" is below the initial effective stress of 67.33 kPa at a depth of 8 "
            "m"},
           {{"layer.2.unit_weight=6 kN/m3"}, "layer.2.unit_weight = \"6 kN/m3\" is less than that of water"},
           {{"layer.2.unit_weight="}, "clay.toml:14: layer.2.unit_weight is missing"},
           {{"layer.1.unit_weight=", "layer.1.specific_gravity=2.7"},
            "layer.1.specific_gravity = 2.7 needs the layer's void_ratio"},
           {{"layer.1.permeability.law=kozeny-carman"},
            "layer.1.permeability.law = \"kozeny-carman\" needs the soil's void_ratio"},
           {{"layer.2.virgin_stress=0.1 kPa"}, "layer.2.void_ratio = 2 leaves no voids at a depth of 2 m"},
           {table + Settings{"layer.2.curve=[['20 kPa', 2], ['80 kPa', 2.1], ['400 kPa', 1]]"},
            "layer.2.curve.2 = [\"80 kPa\", 2.1] is not monotone"},
           {table + Settings{"layer.2.curve=[['20 kPa', 2], ['400 kPa', 1], ['80 kPa', 0.9]]"},
            "layer.2.curve.3 = [\"80 kPa\", 0.9] is not monotone"},
           {table + Settings{"layer.2.curve=[['20 kPa', 2], ['80 kPa', 1.5]]"},
            "layer.2.OCR = 1.5 puts the preconsolidation pressure at 101 kPa at a depth of 8 m"},
           {table + Settings{"layer.2.curve=[['20 kPa', 2], ['110 kPa', 1.5]]"}, "in layer.2 the soil left the range"},
           {{"layer.2.permeability={ law = 'table', curve = [[1.9, '1e-9 m/s'], [2, '2e-9 m/s']] }"},
            "in layer.2 the soil left the range"},
           {{"layer.2.permeability={ law = 'table', curve = [[1, '1e-9 m/s'], [1.5, '2e-9 m/s']] }"},
            "does not reach the initial void ratio of 2"},
           {{"layer.2.void_ratio=0.25"}, "in layer.2 the void ratio reached zero"},
           {{"output.depths=9 m"}, "must lie in the soil"},
           {{"apparatus.wall_friction=0.2"}, "is for a [specimen]"}}) {
    EXPECT_THAT(outcome(settings), HasSubstr(message));
  }
}

TEST(BadGround, ImpossibleDrainsAreRefused) {
  const std::string drain = "[drain]\ndiameter = '60 mm'\nspacing = '1 m'\npattern = 'square'\n";
  EXPECT_EQ(outcome({}, drain), "");
  for (const auto& [settings, message] : std::vector<std::pair<Settings, std::string>>{
           {{"drain.smear_diameter=1.2 m", "drain.smear_ratio=2"},
            "drain.smear_diameter = \"1.2 m\" must not be above the cell's diameter of 1.128 m"},
           {{"drain.smear_diameter=50 mm", "drain.smear_ratio=2"}, "must not be below the drain's diameter"},
           {{"drain.smear_ratio=2"}, "drain.smear_diameter is missing"},
           {{"drain.length=9 m"}, "is more than the 8 m of soil"},
           {{"ground.diameter=1 m"}, "cannot stand with ground.diameter"},
           {{"drain.thickness=4 mm"}, "drain.thickness = \"4 mm\" is not used"},
           {{"drain.smear_diameter=0.2 m", "drain.smear_compressibility=2"}, "cannot act under equal strain"},
           {{"drain.strain=equal", "solver.engine=axisymmetric"}, "cannot solve a case with a drain in equal strain"},
           {{"solver.degree=1"}, "is not used by the column engine"},
           {{"drain.strain=free", "ground.drainage=none", "solver.engine=column"},
            "cannot solve a case with free strain and soil or a drain that varies"}}) {
    EXPECT_THAT(outcome(settings, drain), HasSubstr(message));
  }
}

TEST(Table, ALoadMayReachItsLastPoint) {
  const Settings table{"soil.model=table", "soil.void_ratio=", "soil.Cc=", "soil.Calpha=",
                       "soil.curve=[['100 kPa', 2], ['200 kPa', 1.9], ['800 kPa', 1.1]]"};
  const Solution solution = simulate(specimen + clay + load("800 kPa", "10 d"), table);
  ASSERT_FALSE(solution.failure);
  EXPECT_NEAR(last(solution).void_ratio, 1.1, 1e-4);
}

TEST(Drains, SpacingAndBandGiveTheTextbookDiameters) {
  const std::string text = site +
                           "[drain]\nwidth = '100 mm'\nthickness = '4 mm'\nspacing = '2 m'\npattern = 'square'\n" +
                           load("35 kPa", "1 yr");
  EXPECT_NEAR(parse(text).problem.drain->cell.outer_radius, 1.128, 5e-4);
  EXPECT_NEAR(parse(text, {"drain.pattern=triangular"}).problem.drain->cell.outer_radius, 1.050, 5e-4);
  EXPECT_NEAR(2 * parse(text).problem.drain->cell.drain_radius, 0.0662, 5e-5);
}

/// With `linear_soil`, water goes to this drain at `radial_rate` times the pressure, over mv.
const std::string central_drain = "[drain]\ndiameter = '6.35 mm'\n";
constexpr double radial_rate = 2 * 1e-7 / (square(0.03175) * 1.578343528);
const std::string steady_crs = stage("strain_rate = '1e-7 1/s'; duration = '1e6 s'");
constexpr double crs_source = 1e-7 / 1e-3;

TEST(Drains, RoweCellInEqualStrainDecaysAsEightChTOverRSquared) {
  const Row end = last(simulate(specimen + linear_soil + "[drain]\nposition = 'rim'\n" + load("200 kPa", "1000 s"),
                                {"specimen.drainage=none"}));
  const double mean = 100 * std::exp(-8 * 1e-7 * 1000 / square(0.03175));
  EXPECT_NEAR(end.mean_excess_pressure, mean, 0.01);
  EXPECT_NEAR(end.base_excess_pressure, 2 * mean, 0.02);
}

// Steady flow: below the tip u is a parabola, and beside the drain a hyperbolic cosine that takes the water from below.
TEST(Drains, AShortDrainLeavesTheSoilBelowToDrainUpward) {
  const Solution solution = simulate(specimen + linear_soil + central_drain + "length = '12 mm'\n" + steady_crs,
                                     {"specimen.drainage=none", "solver.tolerance=1e-6"});
  const double decay = std::sqrt(radial_rate / 1e-7);
  const double at_tip = crs_source / radial_rate + crs_source * 0.008 / (1e-7 * decay * std::tanh(decay * 0.012));
  EXPECT_NEAR(last(solution).base_excess_pressure, at_tip + crs_source * square(0.008) / (2 * 1e-7), 2e-4);
}

// With no vertical flow in the soil, the drain carries an even inflow, so its pressure is a parabola.
TEST(Drains, WellResistanceAddsHansbosParabolaInSteadyFlow) {
  const std::string text = specimen + linear_soil + central_drain + "discharge_capacity = '1e-12 m3/s'\n" + steady_crs;
  const Settings settings{"soil.permeability={ law = 'constant', kv = '1e-18 m/s', kh = '9.81e-10 m/s' }",
                          "output.depths=10 mm", "solver.tolerance=1e-6"};
  const double inflow = 1e-7 * pi * 0.99 * square(0.03175) * 9.81 / 1e-12;
  for (const auto& [drainage, length] : {std::pair{"none", 0.02}, {"both", 0.01}}) {
    const Solution solution = simulate(text, settings + Settings{std::string("specimen.drainage=") + drainage});
    EXPECT_NEAR(last(solution).probes[0].excess_pressure, crs_source / radial_rate + inflow * 0.01 * (length - 0.005),
                2e-4)
        << drainage;
  }
}

TEST(Vacuum, ActsLikeALoadWithThePressureLoweredByIt) {
  const std::string body = specimen + clay;
  for (const std::string& drain :
       {std::string(), central_drain, central_drain + "discharge_capacity = '1e-12 m3/s'\nlength = '15 mm'\n"}) {
    const std::string timing = "; ramp = '5 min'; until = { consolidation = 0.8 }";
    const Row loaded = last(simulate(body + drain + stage("stress = '180 kPa'" + timing)));
    const Row sucked = last(simulate(body + drain + stage("stress = '120 kPa'; vacuum = '60 kPa'" + timing)));
    EXPECT_NEAR(sucked.time, loaded.time, 1e-3 * loaded.time);
    EXPECT_NEAR(sucked.strain, loaded.strain, 2e-4 * loaded.strain);
    EXPECT_NEAR(sucked.base_excess_pressure, loaded.base_excess_pressure - 60, 0.03);
  }
}

TEST(Vacuum, OverAnOpenBaseGivesHalfTheSettlementAndIsUndoneWhenItStops) {
  const Solution solution = simulate(
      specimen + linear_soil + stage("stress = 'hold'; vacuum = '80 kPa'; duration = '1 d'") + load("hold", "197 s"),
      {"specimen.drainage=both"});
  EXPECT_NEAR(solution.stages[0].end.strain, 0.04, 4e-6);
  EXPECT_NEAR(solution.stages[0].end.base_excess_pressure, -40, 0.01);
  EXPECT_NEAR(last(solution).strain, 0.04 * (1 - closed_form::terzaghi_degree(0.197)), 4e-6);
}

}  // namespace
}  // namespace oedo::test
