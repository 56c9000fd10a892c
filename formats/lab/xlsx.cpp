#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>

#include "formats/lab/delimited.hpp"
#include "formats/lab/formats.hpp"
#include "formats/lab/number_formats.hpp"
#include "formats/lab/xml.hpp"
#include "formats/text_file.hpp"
#include "text/errors.hpp"

namespace oedo {
namespace {

class Archive {
 public:
  explicit Archive(std::string_view bytes) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    archive_.reset(source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
    if (archive_) return;
    zip_source_free(source);
    throw InputError("is a damaged workbook or zip file. Save it again.");
  }

  [[nodiscard]] bool has(const char* name) const { return zip_name_locate(archive_.get(), name, ZIP_FL_NOCASE) >= 0; }

  /// Leaves the document empty if there is no such part. The size that a zip file states is not trusted.
  void load(const std::string& name, pugi::xml_document& document) {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(archive_.get(), name.c_str(), ZIP_FL_NOCASE),
                                                                 &zip_fclose);
    if (!file) return;
    std::string text;
    std::array<char, 65536> buffer;
    while (const zip_int64_t count = zip_fread(file.get(), buffer.data(), buffer.size())) {
      if (count < 0) throw InputError("is a damaged workbook. Save it again.");
      text.append(buffer.data(), static_cast<std::size_t>(count));
      unzipped_ += static_cast<std::size_t>(count);
      if (unzipped_ > largest_xml)
        throw InputError(fmt::format("unzips to more than {} MiB. Save its readings as CSV.", largest_xml >> 20));
    }
    if (!is_utf8(text)) throw InputError("is a damaged workbook. Save it again.");
    load_xml(text, document);
  }

 private:
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, &zip_discard};
  std::size_t unzipped_ = 0;
};

/// What the cells of every sheet refer to.
struct Book {
  std::vector<std::string> strings;
  std::vector<Shown> styles;
  bool from_1904 = false;
};

std::vector<Shown> read_styles(Archive& archive) {
  pugi::xml_document document;
  archive.load("xl/styles.xml", document);
  // Those of conditional formats stand elsewhere, and may use the same numbers.
  std::map<int, Shown> own;
  for (const pugi::xml_node& format : find_first(document, "numFmts").children())
    own[format.attribute("numFmtId").as_int()] = shown_by(format.attribute("formatCode").value());
  std::vector<Shown> styles;
  for (const pugi::xml_node& style : find_first(document, "cellXfs").children()) {
    const int id = style.attribute("numFmtId").as_int();
    styles.push_back(own.contains(id) ? own[id] : shown_by_built_in(id));
  }
  return styles;
}

/// Without the runs that only tell how it is pronounced.
std::string joined_text(const pugi::xml_node& node) {
  std::string text;
  for (const pugi::xml_node& run : find_all(node, "t")) {
    if (local_name(run.parent()) != "rPh") text += run.text().get();
  }
  text = fmt::format("{:.200}", text);
  for (const std::string_view escape : {"_x000D_", "_x000A_", "_x0009_"}) {
    for (std::size_t at = text.find(escape); at != std::string::npos; at = text.find(escape, at))
      text.replace(at, escape.size(), " ");
  }
  return text;
}

std::string cell_text(const pugi::xml_node& cell, const Book& book) {
  const std::string_view type = cell.attribute("t").as_string("n");
  const pugi::xml_text value = find_first(cell, "v").text();
  if (type == "inlineStr") return joined_text(cell);
  if (type == "s") return value.as_uint() < book.strings.size() ? book.strings[value.as_uint()] : "";
  const unsigned style = cell.attribute("s").as_uint();
  if (type != "n" || value.empty() || style >= book.styles.size()) return value.get();
  if (book.styles[style] == Shown::time && value.as_double() >= 0 && value.as_double() < 1e6)
    return time_text(value.as_double(), book.from_1904);
  return book.styles[style] == Shown::percent ? fmt::format("{:.15g}%", 100 * value.as_double()) : value.get();
}

/// The row and the column of such as "C12", from 1; zero for one that is not given.
using Place = std::pair<std::size_t, std::size_t>;

Place place_of(std::string_view name) {
  Place place;
  for (const char c : name.substr(0, std::min<std::size_t>(name.find(':'), 12))) {
    if (c >= 'A' && c <= 'Z') place.second = 26 * place.second + static_cast<std::size_t>(c - 'A' + 1);
    if (c >= '0' && c <= '9') place.first = 10 * place.first + static_cast<std::size_t>(c - '0');
  }
  return place;
}

/// Writes a sheet row by row. A merged cell is repeated in all that it covers, but a number only in its own column.
class SheetWriter {
 public:
  SheetWriter(const pugi::xml_document& sheet, const Book& book) : book_(book) {
    for (const pugi::xml_node& merge : find_all(sheet, "mergeCell")) {
      const std::string_view range = merge.attribute("ref").value();
      merges_[place_of(range)] = place_of(range.substr(range.find(':') + 1));
    }
    for (const pugi::xml_node& row : find_first(sheet, "sheetData").children()) {
      for (; line_ < std::min<std::size_t>(row.attribute("r").as_uint(), most_lab_rows); ++line_) text += '\n';
      std::erase_if(cells_, [&](const auto& cell) { return cell.second.last_row < line_; });
      read_row(row);
      write_row();
    }
  }

  std::string text;

 private:
  struct Cell {
    std::string value;
    std::size_t last_row;
  };

  void read_row(const pugi::xml_node& row) {
    std::size_t index = 0;
    for (const pugi::xml_node& cell : row.children()) {
      const std::size_t lettered = place_of(cell.attribute("r").value()).second;
      index = lettered > 0 ? lettered : index + 1;
      if (index >= most_lab_columns || cells_.contains(index)) continue;
      std::string value = fmt::format("{:.200}", cell_text(cell, book_));
      if (value.empty()) continue;
      std::replace_if(
          value.begin(), value.end(), [](char c) { return c == '\t' || c == '\n' || c == '\r' || c == '"'; }, ' ');
      const auto merge = merges_.find({line_, index});
      const Place last = merge == merges_.end() ? Place{line_, index} : merge->second;
      const std::size_t end = looks_numeric(value) ? index : std::clamp(last.second, index, most_lab_columns - 1);
      for (std::size_t column = index; column <= end && !cells_.contains(column); ++column)
        cells_[column] = {value, last.first};
    }
  }

  void write_row() {
    std::size_t column = 1;
    for (const auto& [index, cell] : cells_) {
      text.append(index - column, '\t').append(cell.value);
      column = index;
    }
    text += '\n';
    ++line_;
    if (text.size() > largest_xml)
      throw InputError(fmt::format("has a sheet of more than {} MiB. Save its readings as CSV.", largest_xml >> 20));
  }

  const Book& book_;
  std::map<Place, Place> merges_;
  std::map<std::size_t, Cell> cells_;
  std::size_t line_ = 1;
};

[[noreturn]] void refuse_other_zip(const Archive& archive) {
  constexpr std::array<std::pair<const char*, std::string_view>, 4> kinds{
      {{"content.xml", "an OpenDocument file (.ods)"},
       {"xl/workbook.bin", "a binary Excel workbook (.xlsb)"},
       {"word/document.xml", "a Word document"},
       {"Index/Document.iwa", "an Apple Numbers file"}}};
  for (const auto& [part, kind] : kinds) {
    if (archive.has(part))
      throw InputError(fmt::format("is {}, which oedo does not read. Save its readings as .xlsx or CSV.", kind));
  }
  throw InputError("is a zip file, but not an .xlsx workbook. Unzip it, or save it as .xlsx or CSV.");
}

}  // namespace

std::vector<Sheet> read_sheets(std::string_view bytes) {
  Archive archive(bytes);
  pugi::xml_document workbook;
  pugi::xml_document relations;
  pugi::xml_document shared;
  archive.load("xl/workbook.xml", workbook);
  if (!workbook.first_child()) refuse_other_zip(archive);
  archive.load("xl/_rels/workbook.xml.rels", relations);
  archive.load("xl/sharedStrings.xml", shared);
  Book book{{}, read_styles(archive), find_first(workbook, "workbookPr").attribute("date1904").as_bool()};
  for (const pugi::xml_node& item : find_all(shared, "si")) book.strings.push_back(joined_text(item));
  std::map<std::string_view, std::string> targets;
  for (const pugi::xml_node& relation : find_all(relations, "Relationship"))
    targets[relation.attribute("Id").value()] = relation.attribute("Target").value();

  std::vector<Sheet> sheets;
  std::size_t size = 0;
  for (const pugi::xml_node& entry : find_all(workbook, "sheet")) {
    const pugi::xml_attribute id = entry.find_attribute(
        [](const pugi::xml_attribute& one) { return std::string_view(one.name()).ends_with(":id"); });
    const std::string& target = targets[id.value()];
    pugi::xml_document sheet;
    archive.load(target.starts_with('/') ? target.substr(1) : "xl/" + target, sheet);
    sheets.push_back({fmt::format("{:.120}", entry.attribute("name").value()), SheetWriter(sheet, book).text,
                      std::string_view(entry.attribute("state").as_string("visible")) != "visible"});
    size += sheets.back().text.size();
    if (size > largest_xml)
      throw InputError(fmt::format("has more than {} MiB of cells. Save its readings as CSV.", largest_xml >> 20));
    if (sheets.size() > most_lab_tests) throw InputError(fmt::format("has more than {} sheets.", most_lab_tests));
  }
  return sheets;
}

}  // namespace oedo
