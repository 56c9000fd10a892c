#pragma once

#include "studies/forecast/forecast.hpp"

// A forecast for every plate of a site.
namespace oedo::studies {

struct PlateRequest {
  lab::Station station{};  ///< Its record is in the plan.
  ForecastPlan plan{};
  SiteMaker make{};
  std::optional<Prior> prior{};  ///< None if the station has an error. All have the same keys.
};

struct PlateForecast {
  lab::Station station{};
  std::optional<Forecast> forecast{};  ///< None if the station has an error.

  /// If not, it has only gauges that belong to no plate, which tell of the soil.
  [[nodiscard]] bool is_plate() const { return !forecast || forecast->record.gauges.front().has_readings(); }
};

struct Monitoring {
  /// For all the plates together, under one hypothesis.
  struct Release {
    Bounds earliest{};  ///< As in Outlook.
    Bounds error{};
    std::size_t governing = 0;  ///< The plate whose own date is the latest, within the sampling error.
  };
  std::vector<PlateForecast> plates{};
  std::vector<Release> releases{};  ///< In the order of each forecast's outlooks.
  double correlation = NAN;         ///< Of the soil between plates. NaN if there is only one.
  Notes notes{};

  [[nodiscard]] const PlateForecast& governing() const { return plates[releases.front().governing]; }
};

/// Each plate is fitted alone, and then again with what the others say of the soil. Throws Unsuitable if no plate can
/// be forecast.
Monitoring monitor_plates(std::vector<PlateRequest> requests, const Workers& workers);

}  // namespace oedo::studies
