#include <fmt/format.h>

#include "commands/command.hpp"
#include "commands/lab_options.hpp"
#include "formats/case/equivalent.hpp"
#include "formats/case/restate.hpp"
#include "formats/results/fit_errors.hpp"
#include "report/forecast/forecast.hpp"
#include "solver/hypothesis.hpp"
#include "studies/forecast/forecast.hpp"
#include "studies/gauges.hpp"

namespace oedo::commands {
namespace {

constexpr Option until_option{"until", "TIME", "use only the readings up to then, but the whole history of fill"};
constexpr Option at_option{"at", "TIMES",
                           "dates of the forecast, separated by commas; the last ends it (default: a few, up to the "
                           "end of the case or 30 years on)"};
constexpr Option lift_option{"lift", "TIME=THICKNESS",
                             "fill that is still to come or to go, as the thickness from then on; may be repeated",
                             true};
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
constexpr Option members_option{"members", "N", "soils in the sample (default: 128)"};
constexpr Option seed_option{"seed", "N", "of the sample (default: 1)"};

struct ForecastRequest {
  Text text{};  ///< The user's case, or an equivalent ground.
  Settings settings{};
  studies::ForecastPlan plan{};
  studies::Prior::Spreads stated{};
  studies::Prior::Spreads fitted{};
  std::optional<std::size_t> jobs{};
};

/// "KEY=VALUE"
std::pair<std::string, std::string> halves(const Option& option, const std::string& text, std::string_view example) {
  const std::size_t equals = text.rfind('=');
  if (equals == std::string::npos)
    throw InputError(fmt::format(R"(⟦--{} "{}"⟧ must be written as "{}".)", option.name, text, example));
  return {std::string(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1)))};
}

void read_times(const Arguments& arguments, studies::ForecastPlan& plan) {
  const auto time_of = [&](const Option& option, const std::string& text) {
    const double time = read_field_time(option.name, text, plan.record);
    if (!Range{0, 1e4 * year}.contains(time))
      throw InputError(
          fmt::format(R"(⟦--{} "{}"⟧ must be from the start of the works to 10000 yr after it.)", option.name, text));
    return time;
  };
  if (const auto until = arguments.one(until_option)) plan.until = time_of(until_option, *until) * (1 + 1e-12);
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
    plan.lifts.push_back(
        {time_of(lift_option, time), read_quantity(lift_option, thickness, dimension::length, {0, 100})});
    const std::vector<double>& times = plan.record.times;
    const auto after = std::upper_bound(times.begin(), times.end(), plan.until);
    if (after != times.begin() && plan.lifts.back().time < *(after - 1) && (plan.has_case || !plan.record.fill.empty()))
      throw InputError(
          fmt::format(R"(⟦--lift "{}"⟧ is before the last reading that is used. Put past lifts in the {}.)", lift,
                      plan.has_case ? "case" : "readings"));
  }
  std::ranges::sort(plan.lifts, {}, &studies::DatedLift::time);
}

Text make_equivalent(studies::ForecastPlan& plan) {
  lab::FieldRecord& record = plan.record;
  std::vector<studies::DatedLift> lifts = studies::lifts_of(record);
  if (lifts.empty() && !plan.lifts.empty()) {
    lifts = std::exchange(plan.lifts, {});
    if (lifts.front().time > 0) lifts.insert(lifts.begin(), {0, 0});
  }
  if (lifts.empty()) {
    lifts = {{0, 3}};
    record.notes.push_back(Note::warning("one-load-assumed"));
  }
  if (std::none_of(lifts.begin(), lifts.end(), [](const studies::DatedLift& lift) { return lift.thickness > 0; }))
    throw InputError(record.name + ": the fill is zero throughout. Choose its column with ⟦--column⟧, or give a case.");
  double settlement = 0;
  double duration = 0;
  for (std::size_t i = 0; i < record.times.size() && record.times[i] <= plan.until; ++i) {
    settlement = std::fmax(settlement, record.gauges.front().values[i]);
    duration = record.times[i];
  }
  return {"equivalent.toml",
          equivalent_ground("Forecast from " + shown_name(record.name), lifts, settlement, duration)};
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
  if (plan.lifts.empty()) return;
  if (std::none_of(site.stages.begin(), site.stages.end(), [](const Stage& stage) { return stage.lift; }))
    throw refusal("places no fill, so ⟦--lift⟧ has no weight to go by. Add a [fill], or write the load as a stage.");
  if (plan.has_case) plan.record.notes.push_back(Note::info("lifts-replace-stages"));
}

void read_spreads(const Arguments& arguments, const Case& input, ForecastRequest& request) {
  request.stated.insert(input.spreads.begin(), input.spreads.end());
  for (const std::string& spread : arguments.all(spread_option)) {
    const auto [given, share] = halves(spread_option, spread, "layer.1.Cc=20 %");
    if (given == "model") {
      request.plan.model_spread = read_quantity(spread_option, share, {}, {0, 1});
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
    request.stated[key] = read_quantity(spread_option, share, {}, {0, 3});
    if (number->second.value == 0 && request.stated[key] > 0)
      throw InputError(
          fmt::format("⟦--spread {}⟧: a spread is a share of the value, which is zero. Give it a likely one.", spread));
  }
  for (std::size_t i = 1; i <= input.problem.layers.size(); ++i) {
    const std::string layer = fmt::format("layer.{}", i);
    const std::string from = request.plan.has_case ? look_up(request.text, layer + ".from").value : "";
    if (from.empty()) continue;
    const auto errors = read_fit_errors(std::filesystem::path(request.text.name).parent_path() / from);
    for (const auto& [key, error] : errors) {
      if (look_up(request.text, layer + key).value.empty()) request.fitted[layer + key] = error;
    }
    if (errors.empty())
      request.plan.record.notes.push_back(Note::info("no-fit-beside-soil", {{"file", from}, {"layer", layer}}));
  }
}

/// The case at the medians of the posterior, if they make one together.
std::optional<Case> updated_case(const ForecastRequest& request, const Case& input, const studies::Outlook& outlook) {
  Settings settings = request.settings;
  const Hypothesis leading = outlook.hypothesis.value_or(Hypothesis::b);
  if (uses_hypothesis(input.problem, leading == Hypothesis::a ? Hypothesis::b : Hypothesis::a))
    settings = concatenated(settings, hypothesis_settings(input.problem, true, leading));
  for (const studies::Belief& belief : outlook.beliefs)
    settings.push_back(setting_of(belief.key, belief.posterior.middle, belief.dimension));
  try {
    return read_case(request.text, settings);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::unique_ptr<Result> forecast(const ForecastRequest& request, const Monitor& monitor) {
  Case input = read_case(request.text, request.settings);
  const CaseModel model(request.text, request.settings);
  const studies::Prior prior(input.problem, input.numbers, request.stated, request.fitted, !request.plan.has_case);
  const auto make = [&](const CaseModel::Values& values) { return model.with(values); };
  auto result = std::make_unique<StudyOf<studies::Forecast>>();
  result->outcome = studies::forecast(request.plan, make, prior, make_workers(request.jobs, Engine::column, monitor));
  const std::optional<Case> updated = updated_case(request, input, result->outcome.outlooks.front());
  if (!request.plan.has_case) {
    input = updated.value_or(input);
    input.notes.clear();
  }
  result->findings = forecast_findings(input, result->outcome);
  if (updated && result->outcome.readings_used > 0)
    result->findings.cases.push_back({"updated.toml", updated->resolved});
  return result;
}

Task read_forecast_task(Arguments& arguments) {
  const Input& first = arguments.operands.front();
  const Input& last = arguments.operands.back();
  ForecastRequest request{.settings = arguments.all(set_option), .jobs = arguments.jobs()};
  studies::ForecastPlan& plan = request.plan;
  plan.has_case = is_case(first);
  if (arguments.operands.size() == 2 && (!plan.has_case || is_case(last)))
    throw InputError("forecast takes a case and then its readings, or one of them alone. See ⟦oedo forecast --help⟧.");
  if (!is_case(last)) plan.record = read_site_readings(arguments, last, plan.has_case);
  read_times(arguments, plan);
  request.text = plan.has_case ? arguments.read_text(first) : make_equivalent(plan);

  const Case input = read_case(request.text, request.settings);
  check_site(input, request.text, plan);
  const bool own_is_a = uses_hypothesis(input.problem, Hypothesis::a) && !uses_hypothesis(input.problem, Hypothesis::b);
  const std::string hypothesis = arguments.one(hypothesis_option).value_or("both");
  if (hypothesis != "A" && hypothesis != "B" && hypothesis != "both")
    throw InputError(fmt::format("⟦--hypothesis {}⟧ must be A, B or both.", hypothesis));
  if (hypothesis == "both" ? own_is_a : hypothesis == "A") plan.hypotheses = {Hypothesis::a, Hypothesis::b};
  if (hypothesis != "both") plan.hypotheses.pop_back();
  read_spreads(arguments, input, request);
  plan.case_residual_after = input.problem.residual_after;
  plan.limit = arguments.quantity(limit_option, dimension::length, {1e-3, 100}).value_or(plan.limit);
  plan.members = arguments.count(members_option, {32, 20000}).value_or(plan.members);
  plan.seed = arguments.count(seed_option, {0, 1e15}).value_or(plan.seed);
  return {
      .perform = [request = std::move(request)](const Circumstances& now) { return forecast(request, now.monitor); },
      .file_names = {"forecast.csv", "updated.toml"},
      .default_folder = default_output_folder(last.word).string() + "-forecast"};
}

}  // namespace

Command forecast_command() {
  std::vector<Option> options{set_option,      until_option, at_option,     lift_option,
                              residual_option, limit_option, spread_option, hypothesis_option,
                              members_option,  seed_option,  jobs_option};
  options = concatenated(options, site_reading_options());
  return {{"forecast", "forecast a site's settlement from its plates, with bounds", "[CASE] [READINGS]", 1, 2, options},
          read_forecast_task};
}

}  // namespace oedo::commands
