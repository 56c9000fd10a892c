#include <nlohmann/json.hpp>

#include "io/errors.hpp"
#include "io/lab/formats.hpp"
#include "io/results/hdf5_file.hpp"
#include "io/results/summary.hpp"

namespace oedo {
namespace {

using Json = nlohmann::ordered_json;

/// The "specimen" of a run's summary, unless that run ends before this history does.
Json from_summary(const std::filesystem::path& path, double end) {
  const Json json = Json::parse(read_bytes(path, std::size_t{64} << 20));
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
    if (body.at("drainage") == "none" && body.at("drain_diameter_m") > 0)
      specimen.drain_diameter = body.at("drain_diameter_m").get<double>();
  }
  return specimen;
}

}  // namespace

std::optional<lab::Specimen> simulated_specimen(const std::filesystem::path& folder, const lab::Test& test,
                                                std::vector<std::filesystem::path>& inputs) {
  const lab::Readings& r = test.readings;
  if (!test.as_simulated || r.time.empty() || r.displacement.empty() || r.strain.empty()) return std::nullopt;
  // A study of the same case writes into the same folder, and then only results.h5 still tells of the run.
  for (const std::filesystem::path& path : {folder / "summary.json", folder / "results.h5"}) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) continue;
    try {
      const Json body = path.extension() == ".json"
                            ? from_summary(path, r.time.back())
                            : specimen_entry(read_case({"case", read_hdf5_text(path, "/case")}));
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
