#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <chrono>
#include <map>
#include <memory>

#include "formats/lab/formats.hpp"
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

/// How a style shows a number, where that changes its meaning.
enum class Shown { number, percent, time };

std::vector<Shown> read_styles(Archive& archive) {
  pugi::xml_document document;
  archive.load("xl/styles.xml", document);
  std::map<int, std::string> codes{{9, "%"}, {10, "%"}};
  for (const int id : {14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47}) codes[id] = "h";
  for (const pugi::xml_node& format : find_all(document, "numFmt"))
    codes[format.attribute("numFmtId").as_int()] = format.attribute("formatCode").value();
  std::vector<Shown> styles;
  for (const pugi::xml_node& style : find_first(document, "cellXfs").children()) {
    const std::string& code = codes[style.attribute("numFmtId").as_int()];
    const std::string bare = code.substr(0, code.find_first_of("\"\\"));  // What follows a quote is a label.
    const bool time = bare.find_first_of("0#") == std::string::npos || bare.find("ss") != std::string::npos;
    styles.push_back(time && bare.find_first_of("hHyYsD") != std::string::npos
                         ? Shown::time
                         : (bare.find('%') != std::string::npos ? Shown::percent : Shown::number));
  }
  return styles;
}

/// A spreadsheet keeps a time as days since the end of 1899. Under three years is a duration.
std::string time_text(double days) {
  const auto milliseconds = static_cast<long long>(std::round(days * 864e5));
  const long long whole_days = days < 1000 ? 0 : milliseconds / 86'400'000;
  const long long rest = milliseconds - whole_days * 86'400'000;
  std::string clock =
      fmt::format("{}:{:02}:{:02}.{:03}", rest / 3'600'000, rest / 60'000 % 60, rest / 1000 % 60, rest % 1000);
  if (whole_days == 0) return clock;
  const std::chrono::year_month_day date(std::chrono::sys_days(std::chrono::days(whole_days - 25569)));
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()), rest == 0 ? "" : " " + clock);
}

std::string joined_text(const pugi::xml_node& node) {
  std::string text;
  for (const pugi::xml_node& run : find_all(node, "t")) text += run.text().get();
  return fmt::format("{:.200}", text);
}

std::string cell_text(const pugi::xml_node& cell, const std::vector<std::string>& strings,
                      const std::vector<Shown>& styles) {
  const std::string_view type = cell.attribute("t").as_string("n");
  const pugi::xml_text value = find_first(cell, "v").text();
  if (type == "inlineStr") return joined_text(cell);
  if (type == "s") return value.as_uint() < strings.size() ? strings[value.as_uint()] : "";
  const unsigned style = cell.attribute("s").as_uint();
  if (type != "n" || value.empty() || style >= styles.size()) return value.get();
  if (styles[style] == Shown::time && value.as_double() >= 0 && value.as_double() < 1e6)
    return time_text(value.as_double());
  return styles[style] == Shown::percent ? fmt::format("{:.15g}%", 100 * value.as_double()) : value.get();
}

std::string sheet_text(const pugi::xml_document& sheet, const std::vector<std::string>& strings,
                       const std::vector<Shown>& styles) {
  std::string text;
  std::size_t line = 1;
  for (const pugi::xml_node& row : find_first(sheet, "sheetData").children()) {
    for (; line < std::min<std::size_t>(row.attribute("r").as_uint(), most_lab_rows); ++line) text += '\n';
    std::size_t column = 1;
    std::size_t index = 0;
    for (const pugi::xml_node& cell : row.children()) {
      std::size_t lettered = 0;
      for (const char* letter = cell.attribute("r").value();
           *letter >= 'A' && *letter <= 'Z' && lettered < most_lab_columns; ++letter)
        lettered = 26 * lettered + static_cast<std::size_t>(*letter - 'A' + 1);
      index = lettered > 0 ? lettered : index + 1;
      std::string value = cell_text(cell, strings, styles);
      if (value.empty() || index >= most_lab_columns) continue;
      for (; column < index; ++column) text += '\t';
      std::replace_if(
          value.begin(), value.end(), [](char c) { return c == '\t' || c == '\n' || c == '\r' || c == '"'; }, ' ');
      text += value;
    }
    text += '\n';
    ++line;
    if (text.size() > largest_xml)
      throw InputError(fmt::format("has a sheet of more than {} MiB. Save its readings as CSV.", largest_xml >> 20));
  }
  return text;
}

}  // namespace

std::vector<std::pair<std::string, std::string>> read_sheets(std::string_view bytes) {
  Archive archive(bytes);
  pugi::xml_document workbook;
  pugi::xml_document relations;
  pugi::xml_document shared;
  archive.load("xl/workbook.xml", workbook);
  if (!workbook.first_child())
    throw InputError("is a zip file, but not an .xlsx workbook. Unzip it, or save it as .xlsx or CSV.");
  archive.load("xl/_rels/workbook.xml.rels", relations);
  archive.load("xl/sharedStrings.xml", shared);
  std::vector<std::string> strings;
  for (const pugi::xml_node& item : find_all(shared, "si")) strings.push_back(joined_text(item));
  const std::vector<Shown> styles = read_styles(archive);
  std::map<std::string_view, std::string> targets;
  for (const pugi::xml_node& relation : find_all(relations, "Relationship"))
    targets[relation.attribute("Id").value()] = relation.attribute("Target").value();

  std::vector<std::pair<std::string, std::string>> sheets;
  std::size_t size = 0;
  for (const pugi::xml_node& entry : find_all(workbook, "sheet")) {
    const std::string& target = targets[entry
                                            .find_attribute([](const pugi::xml_attribute& one) {
                                              return std::string_view(one.name()).ends_with(":id");
                                            })
                                            .value()];
    pugi::xml_document sheet;
    archive.load(target.starts_with('/') ? target.substr(1) : "xl/" + target, sheet);
    size +=
        sheets.emplace_back(fmt::format("{:.120}", entry.attribute("name").value()), sheet_text(sheet, strings, styles))
            .second.size();
    if (size > largest_xml)
      throw InputError(fmt::format("has more than {} MiB of cells. Save its readings as CSV.", largest_xml >> 20));
  }
  return sheets;
}

}  // namespace oedo
