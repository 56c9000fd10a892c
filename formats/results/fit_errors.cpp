#include "formats/results/fit_errors.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "formats/text_file.hpp"
#include "text/errors.hpp"

namespace oedo {
namespace {

constexpr std::size_t largest_summary = std::size_t{64} << 20;

/// For a value that the test left open.
constexpr double widest = 1;

/// An interval also allows for what the fit assumed, and so may say more than the standard error does.
double error_of(const nlohmann::json& parameter) {
  const auto number = [](const nlohmann::json& value) { return value.is_number() ? value.get<double>() : NAN; };
  const nlohmann::json& ends = parameter.at("interval_95");
  const double error = std::fmax(number(parameter.at("standard_error")) / number(parameter.at("value")),
                                 std::log(number(ends.at(1)) / number(ends.at(0))) / (2 * 1.96));
  return error >= 0 && error < widest ? error : widest;
}

}  // namespace

std::map<std::string, double> read_fit_errors(const std::filesystem::path& fitted) try {
  const nlohmann::json summary =
      nlohmann::json::parse(read_bytes(fitted.parent_path() / "summary.json", largest_summary));
  std::map<std::string, double> errors;
  for (const nlohmann::json& test : summary.at("tests")) {
    if (test.at("case_file") != fitted.filename().string()) continue;
    for (const auto& [key, parameter] : test.at("parameters").items()) {
      if (key.starts_with("soil.")) errors[key.substr(4)] = error_of(parameter);
    }
  }
  return errors;
} catch (const InputError&) {
  return {};
} catch (const nlohmann::json::exception&) {
  return {};
}

}  // namespace oedo
