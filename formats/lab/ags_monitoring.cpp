#include <fmt/core.h>

#include <set>

#include "formats/lab/ags_groups.hpp"
#include "formats/lab/field_table.hpp"
#include "formats/lab/words.hpp"

// MONG lists the instruments of each location, and MOND has a row for each of their readings.
namespace oedo {
namespace {

std::string instrument_of(const AgsGroup::Row& row) {
  return fmt::format("{}|{}|{}", row["LOCA_ID"], row["MONG_ID"], depth_key(row["MONG_DIS"]));
}

class MonitoringReader {
 public:
  explicit MonitoringReader(std::string_view text) : file_(read_ags_groups(text, AgsPart::site)) {
    for (const AgsGroup::Row& row : file_.site["MONG"].rows) instruments_[instrument_of(row)] = &row;
    for (const AgsGroup::Row& row : file_.site["LOCA"].rows) places_[tidy_label(row["LOCA_ID"])] = &row;
    for (const AgsGroup::Row& row : file_.site["MOND"].rows) {
      if (!row.fault.empty()) throw InputError(fmt::format("row {}: {}", row.number, row.fault));
      const std::string heading = heading_of(row);
      if (heading.empty()) unread_.insert(fmt::format("{} at {}", row["MOND_TYPE"], row["LOCA_ID"]));
      if (heading.empty()) continue;
      Location& location = locations_[tidy_label(row["LOCA_ID"])];
      const auto column = location.columns.emplace(heading, location.columns.size() + 3).first->second;
      const auto number = location.rows.emplace(row["MOND_DTIM"], row.number).first->second;
      location.cells.emplace_back(number, column, row["MOND_RDNG"]);
    }
  }

  std::vector<Sheet> sheets(std::deque<std::string>& store, Notes& notes) const {
    if (locations_.empty()) throw InputError("has no settlement, level or pore pressure in a group MOND.");
    if (!unread_.empty())
      notes.push_back(
          Note::warning("ags-readings-unused", {{"readings", std::vector(unread_.begin(), unread_.end())}}));
    std::vector<Sheet> all;
    for (const auto& [name, location] : locations_) {
      std::vector<Sheet::Placed> cells;
      const auto put = [&](std::size_t row, std::size_t column, std::string_view text) {
        if (!text.empty())
          cells.push_back(
              {static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(column), store.emplace_back(text)});
      };
      const std::size_t first = std::get<0>(location.cells.front());
      put(first - 1, 0, "Date");
      for (const auto& [heading, column] : location.columns) put(first - 1, column, heading);
      for (const auto& [date, row] : location.rows) put(row, 0, date);
      for (const auto& [row, column, text] : location.cells) put(row, column, text);
      if (const auto place = places_.find(name); place != places_.end()) {
        const AgsGroup::Row& row = *place->second;
        const bool is_local = row["LOCA_NATE"].empty();
        put(first, 1, row[is_local ? "LOCA_LOCX" : "LOCA_NATE"]);
        put(first, 2, row[is_local ? "LOCA_LOCY" : "LOCA_NATN"]);
      }
      put(first - 1, 1, "Easting (m)");
      put(first - 1, 2, "Northing (m)");
      all.emplace_back(std::move(cells)).name = name;
    }
    return all;
  }

 private:
  struct Location {
    std::map<std::string, std::size_t> columns;
    std::map<std::string_view, std::size_t> rows;  ///< By their dates.
    std::vector<std::tuple<std::size_t, std::size_t, std::string_view>> cells;
  };

  [[nodiscard]] std::string meaning(std::string_view heading, std::string_view code) const {
    const auto found = file_.meanings.find(fmt::format("{} {}", heading, code));
    return found == file_.meanings.end() ? "" : found->second;
  }

  /// The heading that a surveyor would give these readings. Empty if they are of no use.
  [[nodiscard]] std::string heading_of(const AgsGroup::Row& row) const {
    static const AgsGroup::Row unlisted;
    const auto found = instruments_.find(instrument_of(row));
    const AgsGroup::Row& instrument = found == instruments_.end() ? unlisted : *found->second;
    const std::string_view type = row["MOND_TYPE"];
    std::string what = meaning("MOND_TYPE", type);
    if (type.starts_with("DSP")) {
      const std::string_view inclination = instrument["MONG_INC" + std::string(type.substr(3))];
      const bool is_upright =
          inclination.empty()
              ? holds_any(words_of(what + " " + meaning("MONG_TYPE", instrument["MONG_TYPE"])), "settlement|vertical")
              : is_one_of(inclination.substr(0, inclination.find('.')), "90|-90");
      what = is_upright ? "Settlement" : "";
    }
    if (type == "LEV") what = "Level";
    if (type == "PRES") what = "Total pore pressure";
    if (type == "WHD") what = "Pressure head";
    const double depth = file_.site.at("MOND").length(row, "MONG_DIS").value_or(0);
    if (type == "WDEP") what = instrument["MONG_TYPE"] == "SP" || depth == 0 ? "Depth to water" : "";
    DataColumn column;
    for (const bool with_depth : {false, true}) {
      if (with_depth && depth > 0 && (column.role == nullptr || column.role->is_gauge()))
        what += fmt::format(" at {:g} m", depth);
      column = {{}, read_heading(Cell(fmt::format("{} ({})", what, row["MOND_UNIT"])))};
      take_site_heading(column);
    }
    if (column.role == nullptr || column.tells_time()) return "";
    return column.role->is_gauge() ? fmt::format("{} {}", row["MONG_ID"], column.heading.text) : column.heading.text;
  }

  AgsFile file_;
  std::map<std::string, const AgsGroup::Row*> instruments_;
  std::map<std::string, const AgsGroup::Row*> places_;
  std::map<std::string, Location> locations_;
  std::set<std::string> unread_;
};

}  // namespace

std::vector<Sheet> ags_monitoring_sheets(std::string_view text, std::deque<std::string>& store, Notes& notes) {
  return MonitoringReader(text).sheets(store, notes);
}

}  // namespace oedo
