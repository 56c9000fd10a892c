#include <fmt/core.h>

#include "formats/lab/field_record.hpp"
#include "formats/lab/investigation.hpp"
#include "formats/lab/roles.hpp"
#include "formats/lab/sheet.hpp"
#include "formats/lab/words.hpp"

namespace oedo {
namespace {

/// With no unit it is in metres.
double length_in(const std::string& cell, std::size_t row) try {
  return parse_quantity(is_digit(cell.back()) ? cell + " m" : cell, dimension::length);
} catch (const QuantityError& error) {
  throw InputError(fmt::format(R"(row {}: "{}" {})", row, cell, error.what()));
}

/// Another date of the column may show whether the day or the month comes first.
double start_in(const std::string& cell, const std::vector<ListedRow>& list, const std::string& heading,
                const lab::FieldRecord& record) {
  const auto [day_first, month_first] = dates_in(cell);
  for (const auto& [row, cells] : list) {
    if (!record.epoch || std::isnan(day_first + month_first) || !cells.contains(heading)) continue;
    const auto [one, other] = dates_in(cells.at(heading));
    if (std::isnan(one) != std::isnan(other)) return (std::isnan(other) ? day_first : month_first) - *record.epoch;
  }
  return read_field_time("plates", cell, record);
}

}  // namespace

void describe_stations(const std::string& name, std::string_view bytes, std::vector<lab::Station>& stations,
                       Notes& notes) {
  const std::vector<ListedRow> list = read_list(name, bytes, {"plate"});
  if (list.empty())
    throw InputError(name + ": needs a column Plate, and any of Easting (m), Northing (m), Soft ground (m) and Start.");
  std::vector<std::string> unknown;
  std::vector<std::string> unused;
  for (const auto& [row, cells] : list) {
    const std::string plate = cells.contains("plate") ? cells.at("plate") : "";
    lab::Station* station =
        first_where(stations, [&](const lab::Station& one) { return plate_key(one.name) == plate_key(plate); });
    if (station == nullptr) unknown.push_back(plate);
    if (station == nullptr || station->error) continue;
    PlanPoint place{NAN, NAN};
    try {
      for (const auto& [heading, cell] : cells) {
        if (is_one_of(heading, role_named("easting").phrases)) {
          place.x = length_in(cell, row);
        } else if (is_one_of(heading, role_named("northing").phrases)) {
          place.y = length_in(cell, row);
        } else if (holds_any(heading, role_named("soft_ground").phrases)) {
          station->soft_ground = length_in(cell, row);
        } else if (holds(heading, "start")) {
          station->start = start_in(cell, list, heading, station->record);
        } else if (heading != "plate" && std::ranges::count(unused, heading) == 0) {
          unused.push_back(heading);
        }
      }
    } catch (const InputError& error) {
      throw in_file(name, error);
    }
    if (!std::isnan(place.x + place.y)) station->coordinates = place;
  }
  if (!unknown.empty()) notes.push_back(Note::warning("plates-not-read", {{"plates", unknown}}).about(name));
  if (!unused.empty()) notes.push_back(Note::info("list-columns-unused", {{"columns", unused}}).about(name));
}

}  // namespace oedo
