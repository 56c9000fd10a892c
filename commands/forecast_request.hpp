#pragma once

#include "commands/arguments.hpp"
#include "studies/forecast/forecast.hpp"

namespace oedo::commands {

struct ForecastRequest {
  Text text{};  ///< The user's case, or an equivalent ground.
  Settings settings{};
  Case input{};  ///< Of those.
  studies::ForecastPlan plan{};
  studies::Prior::Choices spreads{};

  [[nodiscard]] studies::Prior prior() const { return {input.problem, input.numbers, spreads}; }
  [[nodiscard]] studies::SiteMaker maker() const;
};

/// What the plates of a site have in common.
struct ForecastSite {
  std::optional<Text> text{};  ///< Of the case.
  bool each_plate = false;
  double settlement = 0;  ///< The greatest so far, by which an equivalent ground is sized.
};

/// Those that read_forecast_request() reads.
std::vector<Option> forecast_options();

/// The greatest of a record's first plate, among the readings that are to be used.
double settlement_so_far(const Arguments& arguments, const lab::FieldRecord& record);

/// Throws InputError, or Unsuitable for a fault in this station alone. It takes the station's record.
ForecastRequest read_forecast_request(const Arguments& arguments, const ForecastSite& site, lab::Station& station);

}  // namespace oedo::commands
