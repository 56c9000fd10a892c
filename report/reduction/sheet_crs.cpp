#include "lab/fitting.hpp"
#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using namespace report;
using lab::Crs;

constexpr std::size_t most_stresses = 12;

/// The median of the positive values at those valid readings of a phase that are within 5 % of a stress.
double median_near(const Crs& crs, const lab::Phase& phase, double stress, const lab::Series& values) {
  const lab::Numbers stresses = crs.leading().effective_stress;
  lab::Series near;
  for (std::size_t i = phase.first + 1; i <= phase.last; ++i) {
    if (std::abs(stresses[i] - stress) <= 0.05 * stress && crs.is_steady(i) && values[i] > 0) near.push_back(values[i]);
  }
  return lab::median(std::move(near));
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
      const auto from_pressure = [&](const lab::Series& values, const UnitPair& unit) {
        const double value = median_near(crs, phase, stress, values);
        return cell({value, {}, std::isnan(value) ? Note() : crs.pressure_doubt}, unit, 2);
      };
      return {fixed(strain, unit::percent, 2),
              fixed(test.specimen.void_ratio_at(strain), unit::none, 3),
              from_pressure(crs.pressure_ratio, unit::percent),
              cell({median_near(crs, phase, stress, theory.mv)}, unit::m2_per_MN),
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
  for (const double stress : test.crs.leading().effective_stress) reached = joined(reached, {stress, stress});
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
  if (table.size() > most_stresses + 1) table.erase(table.begin() + 1, table.end() - most_stresses);
  return table;
}

}  // namespace oedo
