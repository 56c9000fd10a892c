#include "formats/lab/ags_groups.hpp"
#include "formats/lab/investigation.hpp"
#include "formats/lab/words.hpp"
#include "lab/composition.hpp"
#include "lab/percentile.hpp"

namespace oedo {
namespace {

class LocationReader {
 public:
  explicit LocationReader(std::string_view text) : file_(read_ags_groups(text, AgsPart::site)) {
    each_row("LOCA|HOLE", [](const AgsGroup& group, const AgsGroup::Row& row, lab::Location& location) {
      location.level = group.length(row, "LOCA_GL");
    });
    each_row("GEOL", [](const AgsGroup& group, const AgsGroup::Row& row, lab::Location& location) {
      const lab::Stratum stratum{group.length(row, "GEOL_TOP").value_or(NAN),
                                 group.length(row, "GEOL_BASE").value_or(NAN), soil_kind_of(row["GEOL_DESC"]),
                                 tidy_label(row["GEOL_DESC"])};
      if (stratum.top >= 0 && stratum.base > stratum.top) location.strata.push_back(stratum);
    });
    each_row("LLPL|LNMC|LDEN|CLSS", read_index_test);
    // A standpipe shows the level best, and a strike least.
    read_water("WSTG|WSTK", "WSTG_DPTH", false);
    read_water("WSTD|WSTK", "WSTD_POST", false);
    read_water("MOND", "MOND_RDNG", true);
  }

  std::map<std::string, lab::Location> locations;

 private:
  template <class Read>
  void each_row(std::string_view groups, const Read& read) {
    for (const auto& [name, group] : file_.site) {
      if (!is_one_of(name, groups)) continue;
      for (const AgsGroup::Row& row : group.rows) read(group, row, locations[tidy_label(row["LOCA_ID"])]);
    }
  }

  static void read_index_test(const AgsGroup& group, const AgsGroup::Row& row, lab::Location& location) {
    const auto within = [](double value, Range range) { return range.contains(value) ? value : NAN; };
    const std::optional<double> depth = group.length(row, row["SPEC_DPTH"].empty() ? "SAMP_TOP" : "SPEC_DPTH");
    if (!depth) return;
    location.index_tests.push_back({*depth, within(group.number_if_any(row, "LNMC_MC") / 100, {0.01, 30}),
                                    within(group.number_if_any(row, "LLPL_LL") / 100, {0.1, 30}),
                                    within(group.unit_weight(row, "LDEN_BDEN"), {8, 26})});
  }

  /// The median of readings over time, or else the shallowest.
  void read_water(std::string_view groups, std::string_view heading, bool over_time) {
    std::map<lab::Location*, std::vector<double>> depths;
    each_row(groups, [&](const AgsGroup& group, const AgsGroup::Row& row, lab::Location& location) {
      const double depth = group.length(row, heading).value_or(NAN);
      if (depth > 0 && depth < 200 && (!over_time || (row["MOND_TYPE"] == "WDEP" && row["MOND_UNIT"] == "m")))
        depths[&location].push_back(depth);
    });
    for (const auto& [location, all] : depths)
      location->water_depth = over_time ? lab::median(all) : std::ranges::min(all);
  }

  AgsFile file_;
};

}  // namespace

std::vector<lab::Location> read_ags_locations(std::string_view text) {
  std::vector<lab::Location> all;
  LocationReader reader(text);
  for (auto& [name, location] : reader.locations) all.emplace_back(std::move(location)).name = name;
  return all;
}

}  // namespace oedo
