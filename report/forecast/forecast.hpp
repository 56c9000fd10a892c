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

/// Such as "2016-03-25". Empty if the readings have no dates, or the time is not finite.
std::string calendar_date(const Forecast& forecast, double time);
/// Such as "day 512 (1.4 yr, 2016-03-25)".
std::string when(const Forecast& forecast, double time);

struct RoundedDate {
  std::string elapsed;
  std::string calendar{};  ///< Empty if the readings have no dates.
  bool is_rough = false;
  double time = infinity;
};
/// A date that was found by sampling, rounded to no less than its standard error: upward if `is_safe`.
RoundedDate rounded_date(const Forecast& forecast, double time, double error, bool is_safe);
/// Such as "0.120 m (0.080 to 0.190)".
Phrase with_bounds(const Bounds& length);
/// No finer than its sampling error.
std::string chance_of_excess(const Outlook& outlook);
/// Such as "stop the pumps".
std::string action(const Forecast& forecast);
/// When that may be done. `forecast` has the limit and the calendar.
Phrase release_sentence(const Forecast& forecast, const Bounds& time, const Bounds& error);
/// Whether it is 95 % sure that it may be done at the last reading.
bool is_met(const Forecast& forecast, const Bounds& earliest);
/// What must be said before any figure. Mostly there is nothing.
Phrase caution(const Forecast& forecast);
/// How much comes after the works as they are planned.
Phrase residual_sentence(const Forecast& forecast);
Phrase answer(const Forecast& forecast);
Findings::Table settlement_table(const Forecast& forecast);
Findings::Table construction_table(const Forecast& forecast);
/// Empty if no reading is flagged.
Phrase stray_sentence(const Forecast& forecast);

/// Over the span of the readings, and to the last date.
std::vector<Figure> settlement_figures(const Forecast& forecast);
std::vector<Figure> construction_figures(const Forecast& forecast);
/// Of each gauge but the first.
std::vector<Figure> gauge_figures(const Forecast& forecast);

/// With `low`, `median` and `high`.
Json entry(const Bounds& bounds);
/// `earliest_s`, its error and its dates.
Json earliest_entries(const Forecast& forecast, const Bounds& time, const Bounds& error);

/// The answer, the remarks and the tables.
void add_text(const Forecast& forecast, Findings& findings);
void add_figures(const Forecast& forecast, Findings& findings);
/// Says how the curves of the case were read.
void add_creep(const Case& input, const Forecast& forecast, Findings& findings, Json& summary);
Table data(const Forecast& forecast);
Json summary(const Forecast& forecast);

}  // namespace oedo::report::forecast
