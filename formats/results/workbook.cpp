#include "formats/results/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "formats/lab/words.hpp"
#include "formats/results/zip.hpp"
#include "formats/text_file.hpp"
#include "text/errors.hpp"
#include "text/escape.hpp"

namespace oedo {
namespace {

// Excel's limits. It counts text in units of UTF-16.
constexpr std::size_t most_rows = 1'048'576;
constexpr std::size_t most_columns = 16'384;
constexpr std::size_t longest_text = 32'767;
constexpr std::size_t longest_name = 31;

constexpr std::string_view declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
constexpr const char* main_space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr const char* relation_space = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

using Attributes = std::initializer_list<std::pair<const char*, std::string>>;

pugi::xml_node add(pugi::xml_node parent, const char* name, Attributes attributes = {}) {
  pugi::xml_node node = parent.append_child(name);
  for (const auto& [key, value] : attributes) node.append_attribute(key).set_value(value.c_str());
  return node;
}

std::string printed(const pugi::xml_node& node) {
  std::ostringstream text;
  node.print(text, "", pugi::format_raw, pugi::encoding_utf8);
  return text.str();
}

OutputFile part(std::string name, const pugi::xml_document& document) {
  return {std::move(name), std::string(declaration) + printed(document)};
}

/// What XML can hold, in no more than `longest` units of UTF-16.
std::string legal_text(std::string_view given, std::size_t longest) {
  std::string text = printable(given);
  if (!is_utf8(text))
    std::ranges::replace_if(
        text, [](unsigned char c) { return c >= 0x80; }, '?');
  std::size_t units = 0;
  std::size_t cut = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if ((byte & 0xc0) == 0x80) continue;
    if (units < longest) cut = at;
    units += byte >= 0xf0 ? 2 : 1;
    if (units > longest) return text.substr(0, cut) + "…";
  }
  return text;
}

/// A spreadsheet reads such as _x0041_ as the letter of that code, unless its first mark is itself so written.
std::string without_codes(std::string text) {
  for (std::size_t at = text.find("_x"); at != std::string::npos; at = text.find("_x", at + 2)) {
    if (text.find_first_not_of("0123456789abcdefABCDEF", at + 2) != at + 6 || text[at + 6] != '_') continue;
    text.insert(at + 1, "x005F_");
    at += 6;
  }
  return text;
}

std::string sheet_name(std::string name, std::set<std::string>& taken) {
  for (const char forbidden : std::string_view(R"(\/?*[]:')")) std::ranges::replace(name, forbidden, ' ');
  for (int copy = 1;; ++copy) {
    const std::string suffix = copy > 1 ? fmt::format(" ({})", copy) : "";
    std::string unique = legal_text(name, longest_name - suffix.size()) + suffix;
    if (lower_case(unique) == "history") unique += " table";  // Excel keeps that name for itself.
    if (!unique.empty() && taken.insert(lower_case(unique)).second) return unique;
  }
}

std::string column_letters(std::size_t column) {
  return (column < 26 ? "" : column_letters(column / 26 - 1)) + static_cast<char>('A' + column % 26);
}

/// Each style of a cell has two formats, in its order. The second keeps text from becoming a formula when it is edited.
OutputFile styles() {
  std::string formats;
  for (const std::string_view style : {R"(fontId="0" fillId="0"><alignment vertical="top"/>)",
                                       R"(fontId="1" fillId="2"><alignment vertical="top" wrapText="1"/>)",
                                       R"(fontId="0" fillId="0"><alignment vertical="top" wrapText="1"/>)",
                                       R"(fontId="0" fillId="3"><alignment vertical="top"/>)"}) {
    for (const int quoted : {0, 1}) {
      formats += fmt::format(R"(<xf numFmtId="0" borderId="0" xfId="0" applyFont="1" applyFill="1" applyAlignment="1" )"
                             R"(quotePrefix="{}" {}</xf>)",
                             quoted, style);
    }
  }
  return {"xl/styles.xml", fmt::format(R"({}<styleSheet xmlns="{}">
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="4"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFE4E9F0"/></patternFill></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFFFE9B8"/></patternFill></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="8">{}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>)",
                                       declaration, main_space, formats)};
}

/// A long log is too large to hold as a tree, so each row is printed by itself.
std::string row_xml(const SheetRow& cells, std::size_t number) {
  if (cells.size() > most_columns)
    throw OutputError(
        fmt::format("a table has more than the {} columns of a workbook. Use its CSV file.", most_columns));
  pugi::xml_document document;
  const std::string place = std::to_string(number);
  const pugi::xml_node row = add(document, "row", {{"r", place}});
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const SheetCell& cell = cells[i];
    const bool is_number = std::isfinite(cell.number);
    if (!is_number && cell.text.empty() && cell.style != SheetCell::Style::header) continue;
    const std::string text = is_number ? "" : without_codes(legal_text(cell.text, longest_text));
    const int format = 2 * static_cast<int>(cell.style) + (text.find_first_of("=+-@") == 0 ? 1 : 0);
    pugi::xml_node node = add(row, "c", {{"r", column_letters(i) + place}});
    if (format > 0) node.append_attribute("s") = format;
    if (is_number) {
      add(node, "v").text() = fmt::format("{:.{}g}", cell.number + 0.0, cell.digits).c_str();
    } else if (!text.empty()) {
      node.append_attribute("t") = "inlineStr";
      add(add(node, "is"), "t", {{"xml:space", "preserve"}}).text() = text.c_str();
    }
  }
  return printed(row);
}

std::string sheet_xml(const Worksheet& sheet, std::size_t first, std::size_t end) {
  pugi::xml_document head;
  add(add(add(head, "sheetViews"), "sheetView", {{"workbookViewId", "0"}}), "pane",
      {{"ySplit", "1"}, {"topLeftCell", "A2"}, {"activePane", "bottomLeft"}, {"state", "frozen"}});
  const pugi::xml_node columns = sheet.widths.empty() ? pugi::xml_node() : add(head, "cols");
  for (std::size_t i = 0; i < sheet.widths.size(); ++i) {
    const std::string place = std::to_string(i + 1);
    add(columns, "col",
        {{"min", place}, {"max", place}, {"width", fmt::format("{}", sheet.widths[i])}, {"customWidth", "1"}});
  }
  std::string xml = fmt::format(R"({}<worksheet xmlns="{}">)", declaration, main_space);
  xml += printed(head) + "<sheetData>" + row_xml(sheet.header, 1);
  for (std::size_t row = first; row < end; ++row) xml += row_xml(sheet.row(row), row - first + 2);
  xml += "</sheetData></worksheet>";
  return xml;
}

/// Lists the parts that belong to another, each by its kind and its path. They are known as rId1, rId2 and so on.
OutputFile relations(std::string name, const std::vector<std::pair<std::string, std::string>>& targets) {
  pugi::xml_document document;
  const pugi::xml_node list =
      add(document, "Relationships", {{"xmlns", "http://schemas.openxmlformats.org/package/2006/relationships"}});
  for (int count = 0; const auto& [kind, target] : targets)
    add(list, "Relationship",
        {{"Id", fmt::format("rId{}", ++count)}, {"Type", relation_space + ("/" + kind)}, {"Target", target}});
  return part(std::move(name), document);
}

}  // namespace

std::string write_workbook(const std::vector<Worksheet>& sheets) {
  pugi::xml_document contents;
  const pugi::xml_node types =
      add(contents, "Types", {{"xmlns", "http://schemas.openxmlformats.org/package/2006/content-types"}});
  add(types, "Default",
      {{"Extension", "rels"}, {"ContentType", "application/vnd.openxmlformats-package.relationships+xml"}});
  add(types, "Default", {{"Extension", "xml"}, {"ContentType", "application/xml"}});
  const auto declare = [&](const std::string& name, const std::string& kind) {
    add(types, "Override",
        {{"PartName", "/xl/" + name},
         {"ContentType", "application/vnd.openxmlformats-officedocument.spreadsheetml." + kind + "+xml"}});
  };
  declare("workbook.xml", "sheet.main");
  declare("styles.xml", "styles");

  pugi::xml_document book;
  const pugi::xml_node root = add(book, "workbook", {{"xmlns", main_space}, {"xmlns:r", relation_space}});
  add(add(root, "bookViews"), "workbookView");
  const pugi::xml_node list = add(root, "sheets");
  std::vector<std::pair<std::string, std::string>> of_book;
  std::vector<OutputFile> parts;
  std::set<std::string> names;
  for (const Worksheet& sheet : sheets) {
    for (std::size_t first = 0; first == 0 || first < sheet.rows; first += most_rows - 1) {
      const std::string number = std::to_string(parts.size() + 1);
      const std::string path = "worksheets/sheet" + number + ".xml";
      declare(path, "worksheet");
      of_book.emplace_back("worksheet", path);
      add(list, "sheet", {{"name", sheet_name(sheet.name, names)}, {"sheetId", number}, {"r:id", "rId" + number}});
      parts.push_back({"xl/" + path, sheet_xml(sheet, first, std::min(sheet.rows, first + most_rows - 1))});
    }
  }
  of_book.emplace_back("styles", "styles.xml");
  parts.insert(
      parts.begin(),
      {part("[Content_Types].xml", contents), relations("_rels/.rels", {{"officeDocument", "xl/workbook.xml"}}),
       part("xl/workbook.xml", book), relations("xl/_rels/workbook.xml.rels", of_book), styles()});
  return zip_of(parts);
}

}  // namespace oedo
