#pragma once

#include "report/findings.hpp"
#include "studies/forecast/outlook.hpp"

namespace oedo {

/// `input` is the user's case, or the equivalent ground at its posterior medians.
Findings forecast_findings(const Case& input, const studies::Forecast& forecast);

}  // namespace oedo

// What the files of a forecast's report share.
namespace oedo::report::forecast {

using studies::Bounds;
using studies::Forecast;
using studies::Outlook;

/// One of the two constructions, with all that is doubtful about it on this ground.
struct Construction {
  std::string key;
  std::string name;
  const lab::Trend* trend;
  Phrase doubt;

  /// NaN if it gives none then.
  [[nodiscard]] double at(double time) const { return trend->at && time >= trend->from ? trend->at(time) : NAN; }
};
std::array<Construction, 2> constructions(const Forecast& forecast);

/// A series that has a value for each time of the record, at one of Forecast::times. NaN if it has none.
double read_at(const Forecast& forecast, const std::vector<double>& values, double time);

/// The hypothesis that the readings show to be the better, if they can.
std::optional<Hypothesis> favoured(const Forecast& forecast);

/// What gave a parameter its spread: "usual", "stated" or "fitted".
std::string source_of(const studies::Belief& belief);

/// Such as "day 512 (1.4 yr, 2016-03-25)".
std::string when(const Forecast& forecast, double time);

/// The answer, the remarks and the tables.
void add_text(const Forecast& forecast, Findings& findings);
void add_figures(const Forecast& forecast, Findings& findings);
Table data(const Forecast& forecast);
Json summary(const Forecast& forecast);

}  // namespace oedo::report::forecast
