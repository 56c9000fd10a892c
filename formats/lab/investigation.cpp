#include "formats/lab/investigation.hpp"

#include <fmt/core.h>

#include <cctype>

#include "formats/lab/formats.hpp"
#include "formats/lab/headers.hpp"
#include "formats/lab/words.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

using lab::SoilKind;

SoilKind kind_of_noun(const std::string& word) {
  if (is_one_of(word, "peat|veen|bruinkool")) return SoilKind::peat;
  if (is_one_of(word, "gyttja|detritus|humus")) return SoilKind::organic_clay;
  if (is_one_of(word, "clay|klei|till|keileem")) return SoilKind::clay;
  if (is_one_of(word, "silt|leem")) return SoilKind::silt;
  if (is_one_of(word, "sand|gravel|cobbles|boulders|zand|grind|keien|keitjes")) return SoilKind::sand;
  const bool is_rock =
      is_one_of(word, "rock|bedrock|chalk|shale|coal|basalt|dolerite|granite|greywacke|schist|slate") ||
      (word.size() > 5 && word.ends_with("stone"));
  return is_rock ? SoilKind::rock : SoilKind::unknown;
}

/// A capital after a small letter begins a word, as in "kleiigVeen".
std::vector<std::string> words_in(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    const bool follows_small =
        !words.back().empty() && std::islower(static_cast<unsigned char>(words.back().back())) != 0;
    if (std::isalpha(code) == 0 || (std::isupper(code) != 0 && follows_small)) words.emplace_back();
    if (std::isalpha(code) != 0) words.back() += letter;
    if (letter == ',' || letter == '(' || letter == ';') words.insert(words.end() - 1, ",");
  }
  return words;
}

std::vector<ListedRow> listed_in(const Sheet& sheet, const std::vector<std::string>& needed) {
  constexpr std::size_t most_titles = 20;
  std::vector<Heading> headings;
  std::vector<ListedRow> list;
  for (std::size_t row = 0; row < sheet.size() && (row < most_titles || !headings.empty()); ++row) {
    const CellList cells = sheet.cells(row);
    if (headings.empty()) {
      headings = transformed(cells, [](Cell cell) { return read_heading(field_text(cell)); });
      const auto has = [&](std::string_view words) { return std::ranges::count(headings, words, &Heading::words) > 0; };
      if (!std::ranges::all_of(needed, has)) headings.clear();
      continue;
    }
    if (sheet.is_comment(row)) continue;
    // A row of units has no digit, and a depth has one.
    if (list.empty() && std::ranges::none_of(cells, has_digit) &&
        std::ranges::any_of(cells, [](Cell cell) { return read_unit(cell.text()).has_value(); })) {
      for (std::size_t i = 0; i < std::min(cells.size(), headings.size()); ++i) {
        if (!headings[i].unit) headings[i].unit = read_unit(headings[i].unit_text = field_text(cells[i]));
      }
      continue;
    }
    ListedRow& file = list.emplace_back(ListedRow{sheet.number(row)});
    if (cells.size() > headings.size() && !cells[headings.size()].empty())
      throw InputError(
          fmt::format("row {}: has more cells than the header. Put text with a comma in quotes.", file.row));
    for (std::size_t i = 0; i < std::min(cells.size(), headings.size()); ++i) {
      const std::string text = field_text(cells[i], 1000);
      const bool needs_unit =
          headings[i].unit && headings[i].unit_text != "-" && !text.empty() && is_digit(text.back());
      const std::string& unit = headings[i].unit_text;
      if (!text.empty())
        file.cells[headings[i].words] =
            needs_unit ? fmt::format("{} {}", text, parse_unit(unit) ? unit : lower_case(unit)) : text;
    }
    check_test_count(list.size());
  }
  return list;
}

}  // namespace

SoilKind soil_kind_of(std::string_view description) {
  // The principal soil is in capitals, or else it is the last noun. Further constituents follow it.
  const std::vector<std::string> words = words_in(description.substr(0, description.find(". ")));
  SoilKind kind = SoilKind::unknown;
  std::string before = " ";
  bool is_second = false;  // After an "and".
  for (const std::string& word : words) {
    const std::string lower = lower_case(word);
    const bool is_named = kind != SoilKind::unknown;
    if (is_named && is_one_of(lower, ",|with|of|trace|some|little|occasional|containing|over|met")) break;
    is_second = is_second || (is_named && lower == "and");
    const SoilKind own = kind_of_noun(lower);
    const bool in_capitals = word.size() > 1 && std::isupper(static_cast<unsigned char>(word.back())) != 0;
    if (own != SoilKind::unknown && (in_capitals || !is_second)) kind = own;
    before += lower + " ";
    if (own != SoilKind::unknown && in_capitals) break;
  }
  before = trim(before);
  const bool is_made = holds_any(before, "made ground|fill|topsoil|tarmac|asphalt|concrete");
  if (is_made && (kind == SoilKind::unknown || kind == SoilKind::rock)) return SoilKind::sand;
  if (kind != SoilKind::clay && kind != SoilKind::silt) return kind;
  if (holds_any(before, "organic|peaty") && !holds_any(before, "slightly organic")) return SoilKind::organic_clay;
  return kind == SoilKind::clay && holds_any(before, "stiff|hard") && !holds_any(before, "soft") ? SoilKind::stiff_clay
                                                                                                 : kind;
}

std::vector<lab::Location> read_locations(const std::string& name, std::string_view bytes) try {
  const Book book(name, bytes);
  if (trim(book.text).starts_with('<')) return read_bro_locations(trim(book.text));
  return is_ags(book.text) ? read_ags_locations(book.text) : std::vector<lab::Location>();
} catch (const InputError& error) {
  throw in_file(name, error);
}

std::vector<ListedRow> read_list(const std::string& name, std::string_view bytes,
                                 const std::vector<std::string>& needed) try {
  Book book(name, bytes);
  if (trim(book.text).starts_with('<') || is_ags(book.text)) return {};
  if (book.text.empty())
    return book.sheets().empty() ? std::vector<ListedRow>() : listed_in(book.sheets().front(), needed);
  // Such a table has too few numbers to show its separator, but its header shows it.
  for (const char separator : {',', ';', '\t'}) {
    if (auto list = listed_in(Sheet(book.text, 1, separator), needed); !list.empty()) return list;
  }
  return {};
} catch (const InputError& error) {
  throw in_file(name, error);
}

}  // namespace oedo
