#include <fmt/core.h>

#include <algorithm>

#include "formats/lab/cells.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/xml.hpp"
#include "formats/units.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

// Borehole reports of the Dutch register BRO. A step's values are pairs of seconds into it and strain in % so far.
namespace oedo {
namespace {

double measure(const pugi::xml_node& node, const Dimension& dimension, const std::string& place) {
  try {
    return parse_quantity(fmt::format("{} {}", trim(node.text().get()), node.attribute("uom").value()), dimension);
  } catch (const QuantityError& error) {
    throw InputError(fmt::format("{} {}", place, error.what()));
  }
}

void read_step(const pugi::xml_node& step, std::size_t number, lab::Readings& r) {
  const pugi::xml_node heights = find_first(step, "heightChangeDuringSettlement");
  if (!heights)
    throw InputError(
        fmt::format("step {} has no heightChangeDuringSettlement. Only load steps are read from BRO files.", number));
  const double stress = measure(find_first(step, "verticalStress"), dimension::stress,
                                fmt::format("the verticalStress of step {}", number));
  const pugi::xml_node encoding = find_first(heights, "TextEncoding");
  const std::string blocks = std::string(" \n\t") + encoding.attribute("blockSeparator").value();
  const char token = *encoding.attribute("tokenSeparator").as_string(",");

  std::array<TextColumn, 2> columns{
      {{fmt::format("time of step {}", number)}, {fmt::format("strain of step {}", number)}}};
  std::vector<std::size_t> places;
  const std::string_view values = find_first(heights, "values").text().get();
  for (std::size_t at = values.find_first_not_of(blocks); at != std::string_view::npos;
       at = values.find_first_not_of(blocks, at)) {
    const std::string_view pair = values.substr(at, values.find_first_of(blocks, at) - at);
    const std::size_t cut = pair.find(token);
    columns[0].cells.push_back(pair.substr(0, cut));
    columns[1].cells.push_back(cut == std::string_view::npos ? "" : pair.substr(cut + 1));
    places.push_back(places.size() + 1);
    at += pair.size();
    if (r.size() + places.size() > most_lab_rows)
      throw InputError(fmt::format("has more than {} readings.", most_lab_rows));
  }
  const char mark = *encoding.attribute("decimalSeparator").as_string(".") == ',' ? ',' : '.';
  const lab::Series times = read_numbers(columns[0], places, mark);
  const lab::Series strains = read_numbers(columns[1], places, mark);
  for (std::size_t i = 0; i < places.size(); ++i) {
    r.row.push_back(r.size() + 1);
    r.time.push_back(times[i]);
    r.strain.push_back(strains[i] / 100);
    r.stress.push_back(stress);
    r.step.push_back(static_cast<double>(number));
  }
}

void read_determination(const pugi::xml_node& determination, lab::Test& test) {
  if (const pugi::xml_node ring = find_first(determination, "ringDiameter"))
    test.specimen.diameter = measure(ring, dimension::length, "the ringDiameter");
  std::vector<pugi::xml_node> steps = find_all(determination, "determinationStep");
  std::stable_sort(steps.begin(), steps.end(), [](const pugi::xml_node& a, const pugi::xml_node& b) {
    return find_first(a, "stepNumber").text().as_int() < find_first(b, "stepNumber").text().as_int();
  });
  // Whether a step loads or unloads is taken from its stress, since the labels are not always right.
  for (std::size_t i = 0; i < steps.size(); ++i) read_step(steps[i], i + 1, test.readings);
  std::vector<bool> gaps;
  for (std::size_t i = 0; i < test.readings.size(); ++i)
    gaps.push_back(std::isnan(test.readings.time[i] + test.readings.strain[i]));
  test.leave_out(gaps);
}

}  // namespace

std::vector<lab::Test> read_bro(std::string_view text) {
  pugi::xml_document document;
  load_xml(text, document);
  const std::vector<pugi::xml_node> determinations = find_all(document, "SettlementCharacteristicsDetermination");
  if (determinations.empty())
    throw InputError(
        "is XML with no oedometer test: a BRO file has a SettlementCharacteristicsDetermination for each.");
  if (determinations.size() > most_lab_tests)
    throw InputError(fmt::format("has more than {} tests. Split it.", most_lab_tests));
  const std::string borehole = field_text(trim(find_first(document, "broId").text().get()));
  std::vector<lab::Test> tests;
  for (const pugi::xml_node& determination : determinations) {
    lab::Test& test = tests.emplace_back();
    const std::string depth = field_text(trim(find_first(determination.parent().parent(), "beginDepth").text().get()));
    if (!depth.empty()) test.name = trim(fmt::format("{} at {} m", borehole, depth));
    try {
      read_determination(determination, test);
    } catch (const InputError& error) {
      test.error = error.what();
    }
  }
  return tests;
}

}  // namespace oedo
