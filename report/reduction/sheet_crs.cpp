

#include "lab/fitting.hpp"
#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using namespace report;
using lab::Crs;

constexpr std::size_t most_rows = 12;

/// The valid readings of a phase that are within 5 % of a stress.
std::vector<std::size_t> readings_near(const Crs& crs, const lab::Phase& phase, double stress) {
  const lab::Numbers stresses = crs.leading().effective_stress;
  std::vector<std::size_t> near;
  for (std::size_t i = phase.first + 1; i <= phase.last; ++i) {
    if (!(std::abs(stresses[i] - stress) <= 0.05 * stress)) continue;
    if (crs.flags[i] == Crs::Flag::valid || crs.flags[i] == Crs::Flag::no_pressure) near.push_back(i);
  }
  return near;
}

double median_of_positive(const lab::Series& values, const std::vector<std::size_t>& readings) {
  lab::Series positive;
  for (const std::size_t i : readings) {
    if (i < values.size() && values[i] > 0) positive.push_back(values[i]);
  }
  return lab::median(std::move(positive));
}

/// The cells after the stress; none if loading never passes it.
Phrases values_at(const lab::Reduction& test, double stress) {
  const Crs& crs = test.crs;
  const lab::Theory& theory = crs.leading();
  const lab::Series& stresses = theory.effective_stress;
  for (const lab::Phase& phase : crs.phases) {
    for (std::size_t i = phase.first + 1; phase.kind == lab::Phase::Kind::loading && i <= phase.last; ++i) {
      if (!(stresses[i - 1] < stress && stress <= stresses[i])) continue;
      const double strain =
          std::lerp(crs.strain[i - 1], crs.strain[i], (stress - stresses[i - 1]) / (stresses[i] - stresses[i - 1]));
      const std::vector<std::size_t> near = readings_near(crs, phase, stress);
      const auto from_pressure = [&](const lab::Series& values, const UnitPair& unit) {
        const double value = median_of_positive(values, near);
        return cell({value, {}, std::isnan(value) ? Note() : crs.pressure_doubt}, unit, 2);
      };
      const double e0 = test.specimen.void_ratio.value_or(NAN);
      return {fixed(strain, unit::percent, 2),
              fixed(e0 - (1 + e0) * strain, unit::none, 3),
              from_pressure(crs.pressure_ratio, unit::percent),
              cell({median_of_positive(theory.mv, near)}, unit::m2_per_MN),
              from_pressure(theory.cv, unit::m2_per_year),
              from_pressure(theory.permeability, unit::m_per_s)};
    }
  }
  return {};
}

}  // namespace

TextTable round_stress_table(const lab::Reduction& test, Units units) {
  const DisplayUnit& of_stress = unit::kPa.in(units);
  TextTable table{{with_unit("Effective stress", unit::kPa), "Strain (%)", "Void ratio", "ub / σ (%)",
                   with_unit("mv", unit::m2_per_MN), with_unit(is_radial(test) ? "ch" : "cv", unit::m2_per_year),
                   with_unit(is_radial(test) ? "kh" : "k", unit::m_per_s)}};
  Range reached{infinity, -infinity};
  for (const double stress : test.crs.leading().effective_stress)
    reached = {std::min(reached.low, stress), std::max(reached.high, stress)};
  for (int power = -2; power <= 6; ++power) {
    for (const double multiple : {1.0, 1.5, 2.0, 3.0, 5.0, 7.0}) {
      const double shown = multiple * std::pow(10.0, power);
      const double stress = shown * of_stress.size;
      if (!reached.contains(stress)) continue;
      Phrases row = values_at(test, stress);
      if (row.empty()) continue;
      row.insert(row.begin(), format_number(shown));
      table.push_back(std::move(row));
    }
  }
  if (table.size() > most_rows + 1) table.erase(table.begin() + 1, table.end() - most_rows);
  return table;
}

}  // namespace oedo
