#include "formats/results/results_xlsx.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <nlohmann/json.hpp>

#include "formats/results/workbook.hpp"
#include "models/lists.hpp"

namespace oedo {
namespace {

using Style = SheetCell::Style;

/// What a key of a summary is called, and its unit.
struct Label {
  std::string words{};
  std::string unit{};
};

/// The label of a key within another, whose unit it has unless it names its own.
Label label_of(std::string key, const Label& outer) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 13> units{{{"_m4_per_kN_s", "m⁴/(kN s)"},
                                                                                 {"_m_per_root_s", "m/√s"},
                                                                                 {"_m2_per_s", "m²/s"},
                                                                                 {"_m2_per_yr", "m²/yr"},
                                                                                 {"_kPa_per_s", "kPa/s"},
                                                                                 {"_m_per_s", "m/s"},
                                                                                 {"_mm_per_min", "mm/min"},
                                                                                 {"_percent_per_h", "%/h"},
                                                                                 {"_per_kPa", "1/kPa"},
                                                                                 {"_per_s", "1/s"},
                                                                                 {"_kPa", "kPa"},
                                                                                 {"_m", "m"},
                                                                                 {"_s", "s"}}};
  Label label{outer.words.empty() ? "" : outer.words + ", ", outer.unit};
  if (key.find('.') != std::string::npos) return {label.words + key, label.unit};  // A key of the case.
  for (const auto& [ending, unit] : units) {
    if (!key.ends_with(ending)) continue;
    key.resize(key.size() - ending.size());
    label.unit = unit;
    break;
  }
  std::replace(key.begin(), key.end(), '_', ' ');
  if (key == "pacheco silva") key = "Pacheco Silva";
  // A short first word is a symbol, such as cv or t50.
  const std::string first = key.substr(0, key.find(' '));
  if (first.size() > 3 || first == "end") key[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(key[0])));
  return {label.words + key, label.unit};
}

struct Entry {
  Label label;
  const Json* value;
  const Json* reason;  ///< Why it is wanting; or null.
  const Json* doubt;
};

const Json* member(const Json* object, const std::string& key) {
  return object != nullptr && object->contains(key) ? &object->at(key) : nullptr;
}

bool is_list_of_objects(const Json& value) {
  return value.is_array() && !value.empty() && value.front().is_object();
}

/// Adds every value within this one, but for those in lists of objects. NAME_reason and NAME_doubt go with NAME.
void flatten(const Entry& at, std::vector<Entry>& entries) {
  const Json& value = *at.value;
  if (value.is_object()) {
    for (const auto& item : value.items()) {
      const std::string& key = item.key();
      if (key == "notes") continue;  // They repeat the sentences beside them, for programs.
      if ((key.ends_with("_reason") || key.ends_with("_doubt")) && value.contains(key.substr(0, key.rfind('_'))))
        continue;
      const auto remark = [&](const char* ending, const Json* outer) {
        if (const Json* own = member(&value, key + ending)) return own;
        return outer != nullptr && outer->is_string() ? outer : member(outer, key);
      };
      flatten({label_of(key, at.label), &item.value(), remark("_reason", at.reason), remark("_doubt", at.doubt)},
              entries);
    }
  } else if (value.is_array() && !is_list_of_objects(value)) {
    for (std::size_t i = 0; i < value.size(); ++i) {
      const Label label{value.size() > 1 ? fmt::format("{} {}", at.label.words, i + 1) : at.label.words, at.label.unit};
      flatten({label, &value[i], at.reason, at.doubt}, entries);
    }
  } else {
    entries.push_back(at);
  }
}

std::string text_of(const Json* value) {
  if (value != nullptr && value->is_boolean()) return value->get<bool>() ? "yes" : "no";
  return value != nullptr && value->is_string() ? value->get<std::string>() : "";
}

/// Adds a row of an item, its value, its unit and a remark.
void add_value(const Entry& entry, std::vector<SheetRow>& rows) {
  const std::string doubt = text_of(entry.doubt);
  const std::string text = text_of(entry.value);
  const double number = entry.value->is_number() ? entry.value->get<double>() : NAN;
  const std::string remark = doubt.empty() ? text_of(entry.reason) : "In doubt: " + doubt;
  if (!std::isfinite(number) && text.empty() && remark.empty()) return;
  const bool is_prose = text.size() > 28 && remark.empty();
  rows.push_back({{entry.label.words, NAN, Style::wrapped},
                  {is_prose ? "" : text, number, doubt.empty() ? Style::wrapped : Style::doubtful},
                  {std::isfinite(number) ? entry.label.unit : ""},
                  {is_prose ? text : remark, NAN, Style::wrapped}});
}

/// Adds its values, and then each member of its lists under a heading, unless one of the tables has that list.
void add_object(const Json& object, const std::string& prefix, const std::vector<Table>& tables,
                std::vector<SheetRow>& rows) {
  std::vector<Entry> entries;
  flatten({{}, &object, nullptr, nullptr}, entries);
  for (const Entry& entry : entries) {
    if (!entry.value->is_array()) add_value(entry, rows);
  }
  for (const Entry& list : entries) {
    const auto holds_it = [&](const Table& table) {
      return table.rows > 0 && label_of(table.name, {}).words == list.label.words;
    };
    if (!list.value->is_array() || std::ranges::any_of(tables, holds_it)) continue;
    std::size_t number = 0;
    for (const Json& item : *list.value) {
      const std::string title = fmt::format("{}{}: {} of {}", prefix, list.label.words, ++number, list.value->size());
      rows.emplace_back();
      rows.emplace_back(4, SheetCell{.style = Style::header}).front().text = title;
      add_object(item, title + ", ", tables, rows);
    }
  }
}

SheetCell cell_of(const Table::Column& column, std::size_t row, const Wording& wording) {
  if (!column.text) return {.number = column.number(row), .digits = column.digits};
  std::string text = reword(column.text(row), wording);
  // A column that is named for a key of the case has its values as they were typed.
  if (column.name.find('.') == std::string::npos || !Json::accept(text)) return {std::move(text)};
  const Json value = Json::parse(text);
  return value.is_number() ? SheetCell{.number = value.get<double>(), .digits = 15} : SheetCell{std::move(text)};
}

Worksheet sheet_of(const Table& table, const Wording& wording) {
  Worksheet sheet{table.name, {}, {}, table.rows, [&table, &wording](std::size_t row) {
                    return transformed(table.columns,
                                       [&](const auto& column) { return cell_of(column, row, wording); });
                  }};
  for (const Table::Column& column : table.columns) {
    sheet.header.push_back({column.name, NAN, Style::header});
    std::size_t letters = column.name.size();
    for (std::size_t row = 0; row < std::min<std::size_t>(table.rows, 200); ++row) {
      const SheetCell cell = cell_of(column, row, wording);
      letters =
          std::max(letters, std::isfinite(cell.number) ? fmt::formatted_size("{:.7g}", cell.number) : cell.text.size());
    }
    sheet.widths.push_back(static_cast<double>(std::min<std::size_t>(letters + 3, 60)));
  }
  return sheet;
}

}  // namespace

std::string results_xlsx(const Json& summary, const std::vector<Table>& tables, std::vector<Worksheet> further,
                         const Wording& wording) {
  std::vector<SheetRow> rows;
  add_object(summary, "", tables, rows);
  std::vector<Worksheet> sheets{
      {"Summary", {}, {46, 28, 10, 90}, rows.size(), [&rows](std::size_t row) { return rows[row]; }}};
  for (const char* name : {"Item", "Value", "Unit", "Remark"}) sheets[0].header.push_back({name, NAN, Style::header});
  for (const Table& table : tables) {
    if (table.rows > 0) sheets.push_back(sheet_of(table, wording));
  }
  return write_workbook(concatenated(std::move(sheets), std::move(further)));
}

}  // namespace oedo
