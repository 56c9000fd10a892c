#include "commands/forecast_request.hpp"

#include <fmt/format.h>

#include <utility>

#include "formats/case/equivalent.hpp"
#include "formats/lab/field_record.hpp"
#include "formats/results/fit_errors.hpp"
#include "lab/field/survey.hpp"
#include "solver/hypothesis.hpp"
#include "solver/plan/vertical.hpp"
#include "studies/gauges.hpp"
#include "text/errors.hpp"
#include "text/escape.hpp"
#include "text/format.hpp"

namespace oedo::commands {
namespace {

constexpr Option until_option{"until", "TIME", "use only the readings up to then, but the whole history of fill"};
constexpr Option at_option{"at", "TIMES",
                           "dates of the forecast, separated by commas; the last ends it (default: a few, up to the "
                           "end of the case or 30 years on)"};
constexpr Option lift_option{"lift", "TIME=THICKNESS",
                             "fill that is still to come or to go, as the thickness from then on; may be repeated",
                             true};
constexpr Option last_lift_option{"last-lift", "TIME",
                                  "when the last fill was placed, if there is no case and no record of the fill"};
constexpr Option residual_option{
    "residual-after", "TIME",
    "when the residual settlement begins (default: the case's, or the last reading or change of load)"};
constexpr Option limit_option{"limit", "LENGTH", "on the residual settlement (default: 10 cm)"};
constexpr Option spread_option{
    "spread", "KEY=SHARE",
    "how unsure a number of the case is, as the standard deviation of its logarithm; 0 holds it. The key model is the "
    "error of the model itself (default: 20 %). May be repeated",
    true};
constexpr Option hypothesis_option{"hypothesis", "A|B|both", "of creep (default: both, led by the case's own)"};
constexpr Option members_option{"members", "N",
                                "soils in the sample (default: 128, or up to 512 if that is needed to converge)"};
constexpr Option seed_option{"seed", "N", "of the sample (default: 1)"};

// The spreads of the thickness of the soft ground at a plate, if it is not given and if it is. They are assumed.
constexpr double unknown_soft_ground = 0.25;
constexpr double given_soft_ground = 0.05;

/// "KEY=VALUE"
std::pair<std::string, std::string> halves(const Option& option, const std::string& text, std::string_view example) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string::npos)
    throw InputError(fmt::format(R"(⟦--{} "{}"⟧ must be written as "{}".)", option.name, text, example));
  return {std::string(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1)))};
}

double time_in_works(const Option& option, const std::string& text, const lab::FieldRecord& record) {
  const double time = read_field_time(option.name, text, record);
  if (!Range{0, 1e4 * year}.contains(time))
    throw InputError(
        fmt::format(R"(⟦--{} "{}"⟧ must be from the start of the works to 10000 yr after it.)", option.name, text));
  return time;
}

double read_until(const Arguments& arguments, const lab::FieldRecord& record) {
  const auto until = arguments.one(until_option);
  return until ? time_in_works(until_option, *until, record) * (1 + 1e-12) : infinity;
}

void read_times(const Arguments& arguments, studies::ForecastPlan& plan) {
  const auto time_of = [&](const Option& option, const std::string& text) {
    return time_in_works(option, text, plan.record);
  };
  plan.until = read_until(arguments, plan.record);
  if (const auto after = arguments.one(residual_option)) plan.residual_after = time_of(residual_option, *after);
  if (const auto dates = arguments.one(at_option)) {
    for (const std::string& date : split(*dates, ','))
      plan.dates.push_back(std::max(time_of(at_option, std::string(trim(date))), 1.0));
    if (plan.dates.size() > 100) throw InputError("⟦--at⟧ takes at most 100 dates.");
    std::sort(plan.dates.begin(), plan.dates.end());
    plan.dates.erase(std::unique(plan.dates.begin(), plan.dates.end()), plan.dates.end());
  }
  for (const std::string& lift : arguments.all(lift_option)) {
    const auto [time, thickness] = halves(lift_option, lift, "400 d=5 m");
    plan.works.lifts.push_back(
        {time_of(lift_option, time), read_quantity(lift_option, thickness, dimension::length, {0, 100})});
    const std::vector<double>& times = plan.record.times;
    const auto after = std::upper_bound(times.begin(), times.end(), plan.until);
    if (after != times.begin() && plan.works.lifts.back().time < *(after - 1) &&
        (plan.has_case || !plan.record.fill.empty()))
      throw InputError(
          fmt::format(R"(⟦--lift "{}"⟧ is before the last reading that is used. Put past lifts in the {}.)", lift,
                      plan.has_case ? "case" : "readings"));
  }
  std::ranges::sort(plan.works.lifts, {}, &studies::DatedLift::time);
}

/// From the record of the fill, or else from --lift, or else from the readings.
std::vector<studies::DatedLift> past_lifts(const Arguments& arguments, double start, studies::ForecastPlan& plan) {
  lab::FieldRecord& record = plan.record;
  std::vector<studies::DatedLift> lifts = studies::lifts_of(record);
  const bool has_vacuum = std::ranges::any_of(record.vacuum, [](double vacuum) { return vacuum > 10; });
  const auto last = arguments.one(last_lift_option);
  if (lifts.empty() && !last && !plan.works.lifts.empty() &&
      !(has_vacuum && plan.works.lifts.front().time >= record.times.back()))
    lifts = std::exchange(plan.works.lifts, {});
  if (lifts.empty() && has_vacuum && !last) {
    record.notes.push_back(Note::info("vacuum-alone"));
    return {{0, 0}};
  }
  if (lifts.empty()) {
    lifts = studies::lifts_from_readings(
        record, start, last ? std::optional(time_in_works(last_lift_option, *last, record)) : std::nullopt, plan.until);
    std::vector<double> dates = transformed(lifts, &studies::DatedLift::time);
    std::erase_if(dates, [&](double date) { return date < start; });
    record.notes.push_back(dates.size() == 1 ? Note::warning("one-load-assumed")
                                             : Note::warning("lifts-from-readings", {{"dates", dates, Measure::date}}));
  } else if (start > 0 && lifts.front().time == 0) {
    lifts.front().time = std::min(start, lifts.size() > 1 ? lifts[1].time : infinity);
  }
  if (lifts.front().time > 0) lifts.insert(lifts.begin(), {0, 0});
  if (!has_vacuum && std::ranges::none_of(lifts, [](const studies::DatedLift& lift) { return lift.thickness > 0; }))
    throw studies::Unsuitable(Note::error("fill-is-zero").about(record.name));
  return lifts;
}

Text make_equivalent(const Arguments& arguments, const ForecastSite& site, const lab::Station& station,
                     studies::ForecastPlan& plan) {
  const lab::FieldRecord& record = plan.record;
  const double start = station.start.value_or(site.each_plate && record.fill.empty() ? record.times.front() : 0);
  // The water table starts deep enough to rise as it was measured to.
  double rise = 0;
  for (const double level : record.water_level) rise = std::fmax(rise, level - lab::first_known(record.water_level));
  return {"equivalent.toml",
          equivalent_ground("Forecast from " + shown_name(record.name), past_lifts(arguments, start, plan),
                            site.settlement, std::min(rise, 4.0))};
}

/// A plate whose coordinates are within the plan of the case stands there.
void place_by_coordinates(const Problem& site, const lab::Station& station, lab::FieldRecord& record) {
  if (!station.coordinates || !site.varies_in_plan() || *station.coordinates == site.position) return;
  const auto [least, most] = plan_bounds(site);
  const auto [x, y] = *station.coordinates;
  if (!(Range{least.x, most.x}.contains(x) && Range{least.y, most.y}.contains(y))) return;
  record.gauges.front().position = station.coordinates;
  record.notes.push_back(Note::info("plate-at-coordinates"));
}

void check_site(const Case& input, const Text& text, studies::ForecastPlan& plan) {
  const Problem& site = input.problem;
  const auto refusal = [&](std::string_view what) { return InputError(fmt::format("{}: {}", text.name, what)); };
  if (!input.is_ground) throw refusal("is a [specimen]. A forecast is of a [ground], with [[layer]]s.");
  if (site.engine != Engine::column)
    throw refusal(
        R"(needs finite elements, and a forecast takes thousands of solves. Set drain.strain = "equal" and use the column engine.)");
  if (!std::ranges::all_of(site.stages, &Stage::is_load_step))
    throw refusal("has a stage that drives the load. A forecast takes a stress, a fill or a level.");
  studies::locate_gauges(site, plan.record);
  studies::lead_with_governing_plate(site, plan.record);
  if (plan.works.lifts.empty()) return;
  if (std::none_of(site.stages.begin(), site.stages.end(), [](const Stage& stage) { return stage.lift; }))
    throw refusal("places no fill, so ⟦--lift⟧ has no weight to go by. Add a [fill], or write the load as a stage.");
  if (plan.has_case) plan.record.notes.push_back(Note::info("lifts-replace-stages"));
}

void read_spreads(const Arguments& arguments, ForecastRequest& request) {
  const Case& input = request.input;
  request.spreads.stated.insert(input.spreads.begin(), input.spreads.end());
  for (const std::string& spread : arguments.all(spread_option)) {
    const auto [given, share] = halves(spread_option, spread, "layer.1.Cc=20 %");
    if (given == "model") {
      request.plan.model_spread = read_quantity(spread_option, share, {}, {0, 1});
      continue;
    }
    if (given == studies::Prior::soft_ground) {
      request.spreads.usual[given] = read_quantity(spread_option, share, {}, {0, 1});
      continue;
    }
    const std::string key = look_up(request.text, given).numbered;
    const auto number = input.numbers.find(key);
    const bool of_time = number != input.numbers.end() && key.starts_with("stage.") &&
                         number->second.key->dimension.powers == dimension::time.powers;
    if (number == input.numbers.end() || of_time || key.starts_with("output.") || key.starts_with("solver.")) {
      const Words known = transformed(input.numbers, [](const auto& entry) { return entry.first; });
      const auto longer = std::ranges::find_if(known, [&](const std::string& one) { return one.ends_with("." + key); });
      const std::string guess = of_time ? "" : (longer != known.end() ? *longer : closest(key, known));
      throw InputError(fmt::format("⟦--spread {}⟧: {}.{}", spread,
                                   of_time ? "the dates of stages are taken as known" : "the site has no such number",
                                   guess.empty() || guess == key ? "" : " Did you mean " + guess + "?"));
    }
    request.spreads.stated[key] = read_quantity(spread_option, share, {}, {0, 3});
    if (number->second.value == 0 && request.spreads.stated[key] > 0)
      throw InputError(
          fmt::format("⟦--spread {}⟧: a spread is a share of the value, which is zero. Give it a likely one.", spread));
  }
  for (std::size_t i = 1; i <= input.problem.layers.size(); ++i) {
    const std::string layer = fmt::format("layer.{}", i);
    const std::string from = request.plan.has_case ? look_up(request.text, layer + ".from").value : "";
    if (from.empty()) continue;
    const auto errors = read_fit_errors(std::filesystem::path(request.text.name).parent_path() / from);
    for (const auto& [key, error] : errors) {
      if (look_up(request.text, layer + key).value.empty()) request.spreads.fitted[layer + key] = error;
    }
    if (errors.empty())
      request.plan.record.notes.push_back(Note::info("no-fit-beside-soil", {{"file", from}, {"layer", layer}}));
  }
}

void read_sampling(const Arguments& arguments, const Problem& site, studies::ForecastPlan& plan) {
  const bool own_is_a = uses_hypothesis(site, Hypothesis::a) && !uses_hypothesis(site, Hypothesis::b);
  const std::string hypothesis = arguments.one(hypothesis_option).value_or("both");
  if (hypothesis != "A" && hypothesis != "B" && hypothesis != "both")
    throw InputError(fmt::format("⟦--hypothesis {}⟧ must be A, B or both.", hypothesis));
  if (hypothesis == "both" ? own_is_a : hypothesis == "A") plan.hypotheses = {Hypothesis::a, Hypothesis::b};
  if (hypothesis != "both") plan.hypotheses.pop_back();
  plan.members = arguments.count(members_option, {32, 20000});
  plan.seed = arguments.count(seed_option, {0, 1e15}).value_or(plan.seed);
}

}  // namespace

studies::SiteMaker ForecastRequest::maker() const {
  return [model = CaseModel(text, settings)](const CaseModel::Values& values) { return model.with(values); };
}

std::vector<Option> forecast_options() {
  return {set_option,   until_option,  at_option,         lift_option,    last_lift_option, residual_option,
          limit_option, spread_option, hypothesis_option, members_option, seed_option};
}

double settlement_so_far(const Arguments& arguments, const lab::FieldRecord& record) {
  const double until = read_until(arguments, record);
  double settlement = 0;
  for (std::size_t i = 0; i < record.times.size() && record.times[i] <= until; ++i)
    settlement = std::fmax(settlement, record.gauges.front().values[i]);
  return settlement;
}

ForecastRequest read_forecast_request(const Arguments& arguments, const ForecastSite& site, lab::Station& station) {
  ForecastRequest request{
      .settings = arguments.all(set_option),
      .plan = {.record = std::move(station.record), .has_case = site.text.has_value(), .looks_back = !site.each_plate}};
  studies::ForecastPlan& plan = request.plan;
  if (arguments.has(last_lift_option) && (plan.has_case || (!site.each_plate && !plan.record.fill.empty())))
    throw InputError("⟦--last-lift⟧ is for readings with no case and no column of fill. Remove it.");
  read_times(arguments, plan);
  request.text = site.text ? *site.text : make_equivalent(arguments, site, station, plan);
  request.input = read_case(request.text, request.settings);
  if (!plan.has_case) request.spreads = {.usual = equivalent_spreads(), .is_equivalent = true};
  if (site.each_plate) {
    if (station.soft_ground && !Range{0.1, 200}.contains(*station.soft_ground))
      throw studies::Unsuitable(Note::error("soft-ground-not-allowed"));
    plan.works.are_own = plan.has_case;
    if (plan.has_case) plan.works.start = station.start;
    request.spreads.soft_ground = station.soft_ground;
    request.spreads.usual.try_emplace(studies::Prior::soft_ground, unknown_soft_ground);
    if (station.soft_ground) request.spreads.usual[studies::Prior::soft_ground] = given_soft_ground;
    // The case's own probes would forbid thinner ground.
    if (!request.input.problem.probes.empty()) append(request.settings, {"output.depths=", "output.radii="});
    if (lab::Gauge& plate = plan.record.gauges.front(); plate.has_readings()) plate.name = station.name;
    place_by_coordinates(request.input.problem, station, plan.record);
  }
  check_site(request.input, request.text, plan);
  read_sampling(arguments, request.input.problem, plan);
  read_spreads(arguments, request);
  plan.case_residual_after = request.input.problem.residual_after;
  plan.limit = arguments.quantity(limit_option, dimension::length, {1e-3, 100}).value_or(plan.limit);
  return request;
}

}  // namespace oedo::commands
