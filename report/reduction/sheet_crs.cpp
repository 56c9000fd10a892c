#include "report/reduction/sheet_crs.hpp"

#include <fmt/core.h>

#include "lab/fitting.hpp"
#include "models/constants.hpp"
#include "report/page/us_units.hpp"
#include "report/reduction/words.hpp"

namespace oedo::report {
namespace {

using lab::Crs;

constexpr std::size_t most_rows = 12;

/// Of the valid readings of a phase that are within 5 % of a stress.
double median_near(const Crs& crs, const lab::Phase& phase, const lab::Series& values, double stress) {
  const lab::Numbers stresses = crs.leading().effective_stress;
  std::vector<double> near;
  for (std::size_t i = phase.first + 1; i <= phase.last && i < values.size(); ++i) {
    if (!(std::abs(stresses[i] - stress) <= 0.05 * stress)) continue;
    const bool counts = crs.flags[i] == Crs::Flag::valid || crs.flags[i] == Crs::Flag::no_pressure;
    if (counts && values[i] > 0) near.push_back(values[i]);
  }
  return lab::median(std::move(near));
}

/// The cells after the stress; none if loading never passes it.
std::vector<std::string> values_at(const lab::Reduction& test, double stress) {
  const Crs& crs = test.crs;
  const lab::Theory& theory = crs.leading();
  const lab::Series& stresses = theory.effective_stress;
  for (const lab::Phase& phase : crs.phases) {
    for (std::size_t i = phase.first + 1; phase.kind == lab::Phase::Kind::loading && i <= phase.last; ++i) {
      if (!(stresses[i - 1] < stress && stress <= stresses[i])) continue;
      const double strain =
          std::lerp(crs.strain[i - 1], crs.strain[i], (stress - stresses[i - 1]) / (stresses[i] - stresses[i - 1]));
      const auto from_pressure = [&](const lab::Series& values, double scale, int digits) {
        const double value = median_near(crs, phase, values, stress);
        return cell({value, "", std::isnan(value) ? "" : crs.pressure_doubt}, scale, digits);
      };
      const auto e0 = test.specimen.void_ratio;
      return {fmt::format("{:.2f}", std::round(1e4 * strain) / 100 + 0.0),
              e0 ? fmt::format("{:.3f}", *e0 - (1 + *e0) * strain) : "-",
              from_pressure(crs.pressure_ratio, 100, 2),
              significant(1000 * median_near(crs, phase, theory.mv, stress)),
              from_pressure(theory.cv, year, 2),
              from_pressure(theory.permeability, 1, 2)};
    }
  }
  return {};
}

}  // namespace

TextTable round_stress_table(const lab::Reduction& test, Units units) {
  const std::optional<UsUnit> us = units == Units::us ? us_unit("kPa") : std::nullopt;
  const bool radial = test.specimen.drainage == lab::Drainage::radial;
  TextTable table{{fmt::format("Effective stress ({})", us ? us->name : "kPa"), "Strain (%)", "Void ratio",
                   "ub / σ (%)", "mv (m²/MN)", radial ? "ch (m²/yr)" : "cv (m²/yr)", radial ? "kh (m/s)" : "k (m/s)"}};
  Range reached{infinity, -infinity};
  for (const double stress : test.crs.leading().effective_stress)
    reached = {std::min(reached.low, stress), std::max(reached.high, stress)};
  for (int power = -2; power <= 6; ++power) {
    for (const double multiple : {1.0, 1.5, 2.0, 3.0, 5.0, 7.0}) {
      const double shown = multiple * std::pow(10.0, power);
      const double stress = shown / (us ? us->factor : 1);
      if (!reached.contains(stress)) continue;
      std::vector<std::string> row = values_at(test, stress);
      if (row.empty()) continue;
      row.insert(row.begin(), format_number(shown));
      table.push_back(std::move(row));
    }
  }
  if (table.size() > most_rows + 1) table.erase(table.begin() + 1, table.end() - most_rows);
  return table;
}

}  // namespace oedo::report
