#include <nlohmann/json.hpp>

#include "formats/lab/formats.hpp"
#include "formats/results/json.hpp"
#include "formats/results/results_h5.hpp"
#include "text/errors.hpp"

namespace oedo {
namespace {

/// The "specimen" of a run's summary, unless that run ends before this history does.
Json from_summary(std::string_view summary, double end) {
  const Json json = Json::parse(summary);
  return json.at("stages").back().at("time_s").get<double>() < end * (1 - 1e-9) ? Json() : json.at("specimen");
}

std::optional<lab::Specimen> specimen_from(const Json& body, const lab::Readings& r) {
  const double height = body.at("height_m");
  if (std::abs(r.strain.back() * height - r.displacement.back()) > 1e-6 * height) return std::nullopt;
  lab::Specimen specimen{.height = height,
                         .drainage = body.at("drainage") == "both" ? lab::Drainage::two_way : lab::Drainage::one_way,
                         .initial_stress = body.at("initial_stress_kPa").get<double>(),
                         .keeps_its_height = body.at("kinematics") == "small"};
  if (body.at("diameter_m").is_number()) specimen.diameter = body.at("diameter_m").get<double>();
  if (body.at("drain_diameter_m").is_number()) {
    specimen.drainage = lab::Drainage::radial;
    specimen.drains_at_rim = body.at("drainage") == "none" && body.at("drain_diameter_m") == 0;
    if (body.at("drainage") == "none" && body.at("drain_diameter_m") > 0)
      specimen.drain_diameter = body.at("drain_diameter_m").get<double>();
  }
  return specimen;
}

bool is_history(const lab::Test& test) {
  const lab::Readings& r = test.readings;
  return test.as_simulated && !r.time.empty() && !r.displacement.empty() && !r.strain.empty();
}

}  // namespace

std::optional<lab::Specimen> simulated_specimen(std::string_view summary, const lab::Test& test) {
  if (!is_history(test)) return std::nullopt;
  return specimen_from(from_summary(summary, test.readings.time.back()), test.readings);
}

std::optional<lab::Specimen> simulated_specimen(const std::filesystem::path& folder, const lab::Test& test,
                                                std::vector<std::filesystem::path>& inputs) {
  const lab::Readings& r = test.readings;
  if (!is_history(test)) return std::nullopt;
  // A study of the same case writes into the same folder, and then only results.h5 still tells of the run.
  for (const std::filesystem::path& path : {folder / "summary.json", folder / "results.h5"}) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) continue;
    try {
      // As text, a size that is not known is null in both.
      const Json body = path.extension() == ".json"
                            ? from_summary(read_bytes(path, std::size_t{64} << 20), r.time.back())
                            : Json::parse(specimen_entry(read_case({"case", stored_case(path)})).dump());
      const std::optional<lab::Specimen> specimen = specimen_from(body, r);
      if (!specimen) continue;
      inputs.push_back(path);
      return specimen;
    } catch (const Json::exception&) {
      // It is not a run's.
    } catch (const InputError&) {
      // Nor is this.
    }
  }
  return std::nullopt;
}

}  // namespace oedo
