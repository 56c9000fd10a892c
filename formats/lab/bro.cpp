#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>

#include "formats/lab/formats.hpp"
#include "formats/lab/investigation.hpp"
#include "formats/lab/tables.hpp"
#include "formats/units.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

// Borehole reports of the Dutch register BRO. A load step's values are pairs of seconds into it and strain in %.
// A step of a CRS test adds the mean excess pressure and the effective stresses, vertical and horizontal, in kPa.
namespace oedo {
namespace {

struct DepthCheck : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& node) override { return depth() <= deepest_xml && node.type() != pugi::node_doctype; }
};

/// No entity of a document's own is ever expanded, and nothing is fetched.
void load_xml(std::string_view text, pugi::xml_document& document) {
  if (text.size() > largest_xml)
    throw InputError(fmt::format("has more than {} MiB of XML. Split it.", largest_xml >> 20));
  const pugi::xml_parse_result result = document.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_doctype | pugi::parse_ws_pcdata_single,
      pugi::encoding_utf8);
  if (!result) {
    const std::string_view before = text.substr(0, static_cast<std::size_t>(result.offset));
    throw InputError(fmt::format("row {}: is not sound XML ({}). It may have been cut short; get it again.",
                                 1 + std::count(before.begin(), before.end(), '\n'), result.description()));
  }
  DepthCheck check;
  if (!document.traverse(check)) {
    throw InputError(
        fmt::format("has a DOCTYPE, whose entities oedo does not expand, or is nested more than {} deep. No laboratory "
                    "file needs either.",
                    deepest_xml));
  }
}

std::string_view local_name(const pugi::xml_node& node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

/// The elements of this name, with any prefix and at any depth.
std::vector<pugi::xml_node> find_all(const pugi::xml_node& root, std::string_view name) {
  std::vector<pugi::xml_node> found;
  root.find_node([&](const pugi::xml_node& node) {
    if (local_name(node) == name) found.push_back(node);
    return false;
  });
  return found;
}

pugi::xml_node find_first(const pugi::xml_node& root, std::string_view name) {
  return root.find_node([&](const pugi::xml_node& node) { return local_name(node) == name; });
}

double measure(const pugi::xml_node& node, const Dimension& dimension, const std::string& place) {
  try {
    return parse_quantity(fmt::format("{} {}", trim(node.text().get()), node.attribute("uom").value()), dimension);
  } catch (const QuantityError& error) {
    throw InputError(fmt::format("{} {}", place, error.what()));
  }
}

/// The first columns of a step's values, under these names. `budget` is how many more readings the test may have.
std::vector<lab::Series> read_values(const pugi::xml_node& series, const std::vector<std::string_view>& names,
                                     std::size_t step, std::size_t& budget) {
  const pugi::xml_node encoding = find_first(series, "TextEncoding");
  const std::string blocks = std::string(" \n\t") + encoding.attribute("blockSeparator").value();
  const char token = *encoding.attribute("tokenSeparator").as_string(",");
  std::vector<NamedCells> columns;
  columns.reserve(names.size());
  for (const std::string_view name : names) columns.push_back({fmt::format("{} of step {}", name, step)});
  std::vector<std::size_t> places;
  const std::string_view values = find_first(series, "values").text().get();
  for (std::size_t at = values.find_first_not_of(blocks); at != std::string_view::npos;
       at = values.find_first_not_of(blocks, at)) {
    std::string_view block = values.substr(at, values.find_first_of(blocks, at) - at);
    at += block.size();
    for (NamedCells& column : columns) {
      column.cells.emplace_back(block.substr(0, block.find(token)));
      block.remove_prefix(std::min(column.cells.back().text().size() + 1, block.size()));
    }
    places.push_back(places.size() + 1);
    if (budget-- == 0) throw InputError(fmt::format("has more than {} readings.", most_lab_rows));
  }
  const char mark = *encoding.attribute("decimalSeparator").as_string(".") == ',' ? ',' : '.';
  return transformed(columns, [&](const NamedCells& column) { return read_numbers(column, places, mark); });
}

class DeterminationReader {
 public:
  DeterminationReader(const pugi::xml_node& determination, const LabOptions& options, lab::Test& test)
      : node_(determination), options_(options), test_(test), steps_(find_all(determination, "determinationStep")) {
    const auto number = [](const pugi::xml_node& step) { return find_first(step, "stepNumber").text().as_int(); };
    std::ranges::stable_sort(steps_, {}, number);
  }

  void read() {
    if (const pugi::xml_node ring = find_first(node_, "ringDiameter"); !ring.text().empty())
      test_.specimen.diameter = measure(ring, dimension::length, "the ringDiameter");
    read_conditions();
    const bool crs = !find_first(node_, "stressChangeDuringSettlement").empty();
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      if (crs) {
        read_crs_step(steps_[i], i + 1);
      } else {
        read_load_step(steps_[i], i + 1);
      }
    }
    if (read_.empty()) throw InputError("has no step with readings.");
    join_steps(std::move(read_), test_);
    make_compression_positive();
    if (crs) return finish_crs();
    if (options_.specimen.height) return;
    test_.specimen.height = 0.02;
    test_.assume("bro-height");
  }

 private:
  void read_conditions() {
    if (const pugi::xml_node degrees = find_first(node_, "temperature"); !degrees.text().empty())
      test_.specimen.temperature = measure(degrees, dimension::temperature, "the temperature");
    const auto is = [&](std::string_view name, std::string_view answer) {
      return trim(find_first(node_, name).text().get()) == answer;
    };
    Notes& notes = test_.assumptions;
    if (is("irregularResult", "ja")) notes.push_back(Note::warning("bro-irregular-result"));
    std::vector<std::string> remarks =
        transformed(find_all(node_, "performanceIrregularity"),
                    [](const pugi::xml_node& remark) { return field_text(trim(remark.text().get())); });
    std::erase(remarks, "");
    remarks.resize(std::min<std::size_t>(remarks.size(), 10));
    if (!remarks.empty()) notes.push_back(Note::warning("bro-irregular-performance", {{"codes", remarks}}));
    if (is("apparatusDeformationApplied", "nee")) notes.push_back(Note::warning("bro-frame-not-subtracted"));
  }

  /// Adds the readings that have all their values. Returns whether there are any.
  bool add(const std::vector<lab::Series>& values, const lab::Series& stress, const lab::Series& pressure) {
    lab::Readings r;
    for (std::size_t i = 0; i < stress.size(); ++i) {
      ++rows_;
      if (!lab::is_known(values[0][i] + values[1][i] + stress[i] + (pressure.empty() ? 0 : pressure[i]))) {
        ++test_.left_out;
        continue;
      }
      r.row.push_back(rows_);
      r.time.push_back(values[0][i]);
      r.strain.push_back(values[1][i] / 100);
      r.stress.push_back(stress[i]);
      if (!pressure.empty()) r.pore_pressure.push_back(pressure[i]);
    }
    if (r.size() == 0) return false;
    read_.push_back(std::move(r));
    return true;
  }

  /// Whether a step loads or unloads is taken from its stress, since the labels are not always right.
  void read_load_step(const pugi::xml_node& step, std::size_t number) {
    const double stress = measure(find_first(step, "verticalStress"), dimension::stress,
                                  fmt::format("the verticalStress of step {}", number));
    const auto values =
        read_values(find_first(step, "heightChangeDuringSettlement"), {"time", "strain"}, number, budget_);
    if (add(values, lab::Series(values[0].size(), stress), {})) return;
    // A step in which the specimen swells is cut short, and the register keeps none of its readings.
    const bool swelled = trim(find_first(step, "swellObserved").text().get()) == "ja";
    if (read_.empty()) test_.specimen.initial_stress = stress;
    if (test_.assumptions.size() > 20) return;
    test_.assume(
        "bro-empty-step",
        {{"step", number}, {"stress", stress, Measure::stress}, {"swelled", swelled}, {"is_first", read_.empty()}});
  }

  /// On the linear theory the mean excess pressure is 2/3 of that at the base, and the total stress is σ' plus the
  /// mean.
  void read_crs_step(const pugi::xml_node& step, std::size_t number) {
    const auto values = read_values(find_first(step, "stressChangeDuringSettlement"),
                                    {"time", "strain", "pore pressure", "stress"}, number, budget_);
    const bool measured = std::ranges::any_of(values[2], lab::is_known);
    lab::Series total;
    lab::Series base;
    for (std::size_t i = 0; i < values[0].size(); ++i) {
      const double mean = measured ? values[2][i] : 0;
      total.push_back(values[3][i] + mean);
      base.push_back(1.5 * mean);
    }
    if (add(values, total, base)) ++(measured ? with_pressure_ : without_pressure_);
  }

  void finish_crs() {
    lab::Readings& r = test_.readings;
    r.step.clear();
    r.step_time.clear();
    test_.pressure_is_excess = true;
    test_.specimen.drainage = lab::Drainage::one_way;
    if (const pugi::xml_node height = find_first(node_, "specimenHeightAfterwards"); !height.text().empty())
      test_.specimen.height = measure(height, dimension::length, "the specimenHeightAfterwards");
    test_.assume("bro-crs-untried");
    if (with_pressure_ == 0) return r.pore_pressure.clear();
    test_.assume("bro-mean-pressure");
    if (without_pressure_ > 0) test_.assume("bro-no-pressure");
  }

  /// The register counts compression as positive, and allows only 1 % of swell.
  void make_compression_positive() {
    lab::Readings& r = test_.readings;
    const auto peak = std::max_element(r.stress.rbegin(), r.stress.rend());
    const double strain = r.strain[static_cast<std::size_t>(r.stress.rend() - peak) - 1];
    test_.as_simulated = true;
    if (strain >= -0.01 || strain > std::ranges::min(r.strain) * 0.9) return;
    for (double& value : r.strain) value = -value;
    test_.assume("bro-strain-falls");
  }

  pugi::xml_node node_;
  const LabOptions& options_;
  lab::Test& test_;
  std::vector<pugi::xml_node> steps_;
  std::vector<lab::Readings> read_;
  std::size_t budget_ = most_lab_rows;
  std::size_t rows_ = 0;
  std::size_t with_pressure_ = 0;
  std::size_t without_pressure_ = 0;
};

}  // namespace

std::vector<lab::Location> read_bro_locations(std::string_view text) {
  pugi::xml_document document;
  load_xml(text, document);
  const auto words = [](const pugi::xml_node& root, std::string_view name) {
    return field_text(trim(find_first(root, name).text().get()));
  };
  // The register fixes every unit.
  const auto number = [&](const pugi::xml_node& root, std::string_view name) {
    return number_in(words(root, name), '.');
  };
  const auto given = [](double value) { return std::isfinite(value) ? std::optional(value) : std::nullopt; };
  lab::Location location{words(document, "broId"), given(number(document, "offset")),
                         given(number(document, "groundwaterLevel"))};
  // The laboratory describes only the samples, but does so better than the log from the field.
  std::vector<pugi::xml_node> logs = find_all(document, "descriptiveBoreholeLog");
  std::ranges::stable_partition(logs,
                                [&](const pugi::xml_node& log) { return words(log, "descriptionLocation") != "lab"; });
  for (const pugi::xml_node& log : logs) {
    for (const pugi::xml_node& layer : find_all(log, "layer")) {
      const std::string name = words(layer, "geotechnicalSoilName");
      lab::Stratum stratum{number(layer, "upperBoundary"), number(layer, "lowerBoundary"), soil_kind_of(name), name};
      if (!find_first(layer, "rock").empty()) stratum.kind = lab::SoilKind::rock;
      if (stratum.top >= 0 && stratum.base > stratum.top && (!name.empty() || stratum.kind == lab::SoilKind::rock))
        location.strata.push_back(stratum);
    }
  }
  for (const pugi::xml_node& interval : find_all(document, "investigatedInterval")) {
    location.index_tests.push_back({number(interval, "beginDepth"), number(interval, "waterContent") / 100,
                                    number(interval, "liquidLimit") / 100,
                                    standard_gravity * number(interval, "volumetricMassDensity")});
  }
  return {location};
}

std::vector<lab::Test> read_bro(std::string_view text, const LabOptions& options) {
  pugi::xml_document document;
  load_xml(text, document);
  const std::vector<pugi::xml_node> determinations = find_all(document, "SettlementCharacteristicsDetermination");
  if (determinations.empty())
    throw InputError(
        "is XML with no oedometer test: a BRO file has a SettlementCharacteristicsDetermination for each.");
  check_test_count(determinations.size());
  const std::string borehole = field_text(trim(find_first(document, "broId").text().get()));
  const std::string reported = field_text(trim(find_first(document, "analysisReportDate").text().get()));
  std::vector<lab::Test> tests;
  for (const pugi::xml_node& determination : determinations) {
    lab::Test& test = tests.emplace_back();
    const std::string depth = field_text(trim(find_first(determination.parent().parent(), "beginDepth").text().get()));
    if (!depth.empty()) test.name = trim(fmt::format("{} at {} m", borehole, depth));
    test.identity = {.location = borehole, .date = reported.empty() ? "" : reported + " (reported)"};
    if (const double metres = number_in(depth, '.'); std::isfinite(metres)) test.identity.specimen_depth = metres;
    try {
      DeterminationReader(determination, options, test).read();
    } catch (const InputError& error) {
      test.error = unreadable(error);
    }
  }
  return tests;
}

}  // namespace oedo
