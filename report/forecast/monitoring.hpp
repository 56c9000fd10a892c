#pragma once

#include "report/forecast/forecast.hpp"
#include "studies/forecast/monitoring.hpp"

namespace oedo::report {

/// `input` is the user's case, or has only a title.
Findings monitoring_findings(const Case& input, const studies::Monitoring& monitoring);
/// The table of the plates, their plan, and a sheet for each.
Page monitoring_page(const studies::Monitoring& monitoring, const Findings& findings, const Wording& wording);

// Parts of those.

/// The plate's last reading that was used; NaN if it has none.
double last_settlement(const studies::Forecast& forecast);
/// That is 95 % sure for one plate. It is rounded up, but not past the date for the whole site.
forecast::RoundedDate release_date(const studies::Monitoring& monitoring, const studies::Forecast& plate);
/// plates.csv and plate_curves.csv.
std::vector<Table> monitoring_tables(const studies::Monitoring& monitoring);
Json monitoring_summary(const studies::Monitoring& monitoring);

}  // namespace oedo::report
