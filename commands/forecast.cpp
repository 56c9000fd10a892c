#include "report/forecast/forecast.hpp"

#include "commands/command.hpp"
#include "commands/forecast_request.hpp"
#include "commands/lab_options.hpp"
#include "formats/case/restate.hpp"
#include "report/forecast/monitoring.hpp"
#include "solver/hypothesis.hpp"

namespace oedo::commands {
namespace {

constexpr Option each_plate_option{
    "each-plate", "", "forecast every plate with its own loading and ground, and write a monitoring report"};
constexpr Option plates_option{
    "plates", "FILE",
    "for --each-plate: a table of the plates, with their coordinates, depths of soft ground or starts"};

/// The case at the medians of the posterior, if they make one together.
std::optional<Case> updated_case(const ForecastRequest& request, const studies::Prior& prior,
                                 const studies::Outlook& outlook) {
  Settings settings = request.settings;
  const Hypothesis leading = outlook.hypothesis.value_or(Hypothesis::b);
  if (uses_hypothesis(request.input.problem, leading == Hypothesis::a ? Hypothesis::b : Hypothesis::a))
    settings = concatenated(settings, hypothesis_settings(request.input.problem, true, leading));
  studies::Prior::Values medians;
  for (const studies::Belief& belief : outlook.beliefs) medians[belief.key] = belief.posterior.middle;
  for (const auto& [key, value] : prior.numbers_of(medians))
    settings.push_back(setting_of(key, value, request.input.numbers.at(key).key->dimension));
  try {
    return read_case(request.text, settings);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::unique_ptr<Result> forecast(const ForecastRequest& request, const studies::Workers& workers) {
  const studies::Prior prior = request.prior();
  auto result = std::make_unique<StudyOf<studies::Forecast>>();
  const studies::Forecast& found = result->outcome = studies::forecast(request.plan, request.maker(), prior, workers);
  const std::optional<Case> updated = updated_case(request, prior, found.outlooks.front());
  Case input = found.has_case ? request.input : updated.value_or(request.input);
  if (!found.has_case) input.notes.clear();
  result->findings = forecast_findings(input, found);
  // An equivalent ground has no stages for a measured vacuum.
  if (updated && found.readings_used > 0 && (found.has_case || !found.has_measured_loading))
    result->findings.cases.push_back({"updated.toml", updated->resolved});
  return result;
}

class MonitoringResult final : public StudyResult {
 public:
  MonitoringResult(studies::Monitoring monitoring, const Case& input) : monitoring_(std::move(monitoring)) {
    findings = report::monitoring_findings(input, monitoring_);
  }

  [[nodiscard]] std::optional<report::Page> page(const Wording& wording) const override {
    return report::monitoring_page(monitoring_, findings, wording);
  }

 private:
  studies::Monitoring monitoring_;
};

Task read_monitoring_task(Arguments& arguments, ForecastSite site, std::span<const Input> files) {
  if (files.empty()) throw InputError("⟦--each-plate⟧ needs the readings of the plates.");
  Notes notes;
  std::vector<lab::Station> stations = read_site_stations(arguments, files, site.text.has_value(), notes);
  if (const Input* list = arguments.find(plates_option))
    describe_stations(name_of(*list, "plates"), bytes_of(arguments, *list), stations, notes);
  for (const lab::Station& station : stations) {
    if (!station.error) site.settlement = std::max(site.settlement, settlement_so_far(arguments, station.record));
  }
  Case input;
  std::vector<studies::PlateRequest> requests;
  for (lab::Station& station : stations) {
    studies::PlateRequest& plate = requests.emplace_back();
    try {
      if (!station.error) {
        ForecastRequest request = read_forecast_request(arguments, site, station);
        plate = {{}, std::move(request.plan), request.maker(), request.prior()};
        input = std::move(request.input);
      }
    } catch (const Refusal& refusal) {
      station.error = refusal.note;
    }
    plate.station = std::move(station);
  }
  if (!site.text) input = {.title = "Settlement monitoring: " + shown_name(name_of(files.front(), "readings"))};
  return {.perform =
              [requests = std::move(requests), input = std::move(input), notes,
               jobs = arguments.jobs()](const Circumstances& now) mutable {
                studies::Monitoring monitoring =
                    studies::monitor_plates(std::move(requests), make_workers(jobs, Engine::column, now.monitor));
                monitoring.notes = concatenated(notes, monitoring.notes);
                return std::make_unique<MonitoringResult>(std::move(monitoring), input);
              },
          .file_names = {"plates.csv", "plate_curves.csv", "forecast.csv"},
          .default_folder = default_output_folder(files.front().word).string() + "-forecast"};
}

Task read_forecast_task(Arguments& arguments) {
  ForecastSite site{.each_plate = arguments.has(each_plate_option)};
  const bool has_case = is_case(arguments.operands.front());
  const auto files = std::span<const Input>(arguments.operands).subspan(has_case ? 1 : 0);
  if (std::ranges::any_of(files, is_case) || (files.size() > 1 && !site.each_plate)) {
    throw InputError(
        "forecast takes a case and then its readings, or one of them alone. For several files of readings, add "
        "⟦--each-plate⟧. See ⟦oedo forecast --help⟧.");
  }
  if (arguments.has(plates_option) && !site.each_plate) throw InputError("⟦--plates⟧ is for ⟦--each-plate⟧. Add that.");
  if (has_case) site.text = arguments.read_text(arguments.operands.front());
  if (site.each_plate) return read_monitoring_task(arguments, site, files);
  lab::Station station;
  if (!files.empty()) station.record = read_site_readings(arguments, files.front(), has_case);
  site.settlement = settlement_so_far(arguments, station.record);
  return {
      .perform =
          [request = read_forecast_request(arguments, site, station), jobs = arguments.jobs()](
              const Circumstances& now) { return forecast(request, make_workers(jobs, Engine::column, now.monitor)); },
      .file_names = {"forecast.csv", "updated.toml"},
      .default_folder = default_output_folder(arguments.operands.back().word).string() + "-forecast"};
}

}  // namespace

Command forecast_command() {
  const std::vector<Option> options = concatenated(
      concatenated(forecast_options(), {each_plate_option, plates_option, jobs_option}), site_reading_options());
  return {{"forecast", "forecast a site's settlement from its plates, with bounds", "[CASE] [READINGS...]", 1, 1000,
           options},
          read_forecast_task};
}

}  // namespace oedo::commands
