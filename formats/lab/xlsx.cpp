#include <expat.h>
#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <exception>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <utility>

#include "formats/lab/lab_file.hpp"
#include "formats/lab/sheet.hpp"
#include "formats/lab/words.hpp"
#include "models/constants.hpp"
#include "text/format.hpp"

// The parts of a workbook are parsed as they are unzipped, and only the cells that hold something are kept.
namespace oedo {
namespace {

/// A tag that opens or closes an element. Names are without their prefixes.
struct Tag {
  std::string_view name;
  const char** attributes;  ///< Null if it closes.
  std::string_view text;    ///< Since the tag before it.

  [[nodiscard]] bool opens(std::string_view element) const { return attributes != nullptr && name == element; }
  [[nodiscard]] bool closes(std::string_view element) const { return attributes == nullptr && name == element; }
  static std::string_view unprefixed(std::string_view word) { return word.substr(word.find(':') + 1); }
  std::string_view operator[](std::string_view attribute) const {
    for (const char** one = attributes; *one != nullptr; one += 2) {
      if (unprefixed(*one) == attribute) return one[1];
    }
    return "";
  }
};

/// Zero if it is no count.
std::uint32_t count_in(std::string_view text) {
  const double count = text.empty() ? 0 : number_in(text);
  return count >= 0 && count < 1e9 ? static_cast<std::uint32_t>(count) : 0;
}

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

  /// Visits each tag of a part, if there is such a part. The size that a zip file states is not trusted.
  void parse(const std::string& part, std::function<void(const Tag&)> visit) {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE),
                                                                 &zip_fclose);
    if (!file) return;
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr), &XML_ParserFree);
    Parsing parsing{std::move(visit)};
    XML_SetUserData(parser.get(), &parsing);
    XML_SetElementHandler(parser.get(), Parsing::on_tag,
                          [](void* it, const char* name) { Parsing::on_tag(it, name, nullptr); });
    XML_SetCharacterDataHandler(parser.get(), [](void* it, const char* text, int size) {
      std::string& kept = static_cast<Parsing*>(it)->text;
      if (kept.size() < 4096) kept.append(text, static_cast<std::size_t>(size));
    });
    XML_SetStartDoctypeDeclHandler(parser.get(), [](void* it, const char*, const char*, const char*, int) {
      static_cast<Parsing*>(it)->depth = deepest_xml;  // No workbook has one, and so it is refused.
    });
    std::array<char, 65536> buffer;
    for (zip_int64_t count = 1; count > 0;) {
      count = zip_fread(file.get(), buffer.data(), buffer.size());
      const bool sound =
          count >= 0 && XML_Parse(parser.get(), buffer.data(), static_cast<int>(count), count == 0 ? 1 : 0) != 0;
      if (parsing.failure) std::rethrow_exception(parsing.failure);
      if (!sound || parsing.depth > deepest_xml) throw InputError("is a damaged workbook. Save it again.");
      unzipped_ += static_cast<std::size_t>(count);
      if (unzipped_ > largest_workbook)
        throw InputError(fmt::format("unzips to more than {} MiB. Save its readings as CSV.", largest_workbook >> 20));
    }
  }

  /// The parts that a part refers to, each under its identifier, and the first of each type under that type too.
  std::map<std::string, std::string> relationships(const std::string& part) {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    std::map<std::string, std::string> targets;
    parse(folder + "_rels/" + part.substr(folder.size()) + ".rels", [&](const Tag& tag) {
      if (!tag.opens("Relationship") || targets.size() > 4 * most_lab_tests) return;
      const std::string target =
          (std::filesystem::path("/" + folder) / tag["Target"]).lexically_normal().generic_string().substr(1);
      targets.emplace(tag["Id"], target);
      targets.emplace(tag["Type"].substr(tag["Type"].rfind('/') + 1), target);
    });
    return targets;
  }

 private:
  struct Parsing {
    std::function<void(const Tag&)> visit;
    std::string text{};
    int depth = 0;
    std::exception_ptr failure{};  ///< An exception must not pass through the parser, which is in C.

    static void on_tag(void* it, const char* name, const char** attributes) {
      Parsing& self = *static_cast<Parsing*>(it);
      if (self.depth <= deepest_xml) self.depth += attributes != nullptr ? 1 : -1;
      try {
        if (!self.failure) self.visit({Tag::unprefixed(name), attributes, self.text});
      } catch (...) {
        self.failure = std::current_exception();
      }
      self.text.clear();
    }
  };

  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_{nullptr, &zip_discard};
  std::size_t unzipped_ = 0;
};

/// The letters and signs of a number format that stand for parts of the value: no labels, colours, conditions or
/// locales.
std::string placeholders(std::string_view code) {
  std::string kept;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const char c = code[i];
    if (c == '\\' || c == '_' || c == '*') {
      ++i;
    } else if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', i + 1), code.size());
      const std::string_view inside = code.substr(i + 1, end - i - 1);
      if (c == '[' && !inside.empty() && inside.find_first_not_of("hms") == npos) kept += 's';   // Elapsed time.
      if (c == '[' && is_one_of(inside, "$-f400|$-f800|$-x-systime|$-x-sysdate")) kept += "s;";  // The system's own.
      i = end;
    } else if (code.substr(i).starts_with("general") || code.substr(i).starts_with("standard")) {
      kept += '0';
      i += c == 'g' ? 6 : 7;
    } else if ((c == '.' || c == ',') && kept.ends_with('s')) {
      while (i + 1 < code.size() && code[i + 1] == '0') ++i;  // Fractions of a second.
    } else {
      kept += c;
    }
  }
  return kept;
}

/// For a code such as "0.00", "[h]:mm" or "dd\-mm\-yyyy". The value is in days if any section takes it so.
Cell::Type type_of_format(std::string_view code) {
  const std::string kept = placeholders(lower_case(code));
  for (const std::string& section : split(kept, ';')) {
    if (section.find_first_of("ymdhs") != npos && section.find_first_of("0#?") == npos) return Cell::Type::date;
  }
  return kept.find('%') != npos ? Cell::Type::percent : Cell::Type::number;
}

Cell::Type type_of_built_in_format(std::uint32_t id) {
  const auto within = [&](unsigned first, unsigned last) { return first <= id && id <= last; };
  if (within(9, 10) || within(67, 68)) return Cell::Type::percent;
  // Western; Chinese, Japanese and Korean; Thai.
  const bool time = within(14, 22) || within(45, 47) || within(27, 36) || within(50, 58) || within(71, 81);
  return time ? Cell::Type::date : Cell::Type::number;
}

/// Of such as "C12", each from 1; zero for one that is not given.
struct Place {
  std::uint32_t row = 0;
  std::uint32_t column = 0;
};

Place place_of(std::string_view name) {
  Place place;
  for (const char c : name.substr(0, std::min<std::size_t>(name.find(':'), 12))) {
    if (c >= 'A' && c <= 'Z') place.column = 26 * place.column + static_cast<std::uint32_t>(c - 'A' + 1);
    if (is_digit(c)) place.row = 10 * place.row + static_cast<std::uint32_t>(c - '0');
  }
  return place;
}

class WorkbookReader {
 public:
  WorkbookReader(std::string_view bytes, std::deque<std::string>& store) : archive_(bytes), store_(store) {}

  std::vector<Sheet> read() {
    const std::string main = archive_.relationships("").emplace("officeDocument", "xl/workbook.xml").first->second;
    refuse_other_zip(main);
    std::map<std::string, std::string> parts = archive_.relationships(main);
    read_styles(parts.emplace("styles", "xl/styles.xml").first->second);
    archive_.parse(parts.emplace("sharedStrings", "xl/sharedStrings.xml").first->second, [&](const Tag& tag) {
      add_text(tag);
      if (tag.closes("si")) strings_.emplace_back(kept(take_text()));
    });
    std::vector<Sheet> sheets;
    std::vector<std::array<std::string, 3>> listed;
    archive_.parse(main, [&](const Tag& tag) {
      if (tag.opens("workbookPr") && is_one_of(tag["date1904"], "1|true")) day_of_1970_ = 24'107;
      if (tag.opens("calcPr")) awaits_calculation_ = is_one_of(tag["fullCalcOnLoad"], "1|true");
      if (tag.opens("sheet"))
        listed.push_back({std::string(tag["id"]), field_text(tag["name"]), field_text(tag["state"])});
      if (listed.size() > most_lab_tests) throw InputError(fmt::format("has more than {} sheets.", most_lab_tests));
    });
    for (const auto& [id, name, state] : listed) {
      sheets.emplace_back(read_cells(parts[id])).name = name;
      sheets.back().hidden = !state.empty() && state != "visible";
    }
    return sheets;
  }

 private:
  using Type = Cell::Type;

  void refuse_other_zip(const std::string& main) const {
    for (const auto& [part, kind] : {std::pair{"content.xml", "an OpenDocument file (.ods)"},
                                     {"xl/workbook.bin", "a binary Excel workbook (.xlsb)"},
                                     {"word/document.xml", "a Word document"},
                                     {"Index/Document.iwa", "an Apple Numbers file"}}) {
      if (archive_.has(part))
        throw InputError(fmt::format("is {}, which oedo does not read. Save its readings as .xlsx or CSV.", kind));
    }
    if (!archive_.has(main.c_str()))
      throw InputError("is a zip file, but not an .xlsx workbook. Unzip it, or save it as .xlsx or CSV.");
  }

  void read_styles(const std::string& part) {
    std::map<std::uint32_t, Type> own;
    std::string list;  // Conditional formats stand in another list, and may use the same numbers.
    archive_.parse(part, [&](const Tag& tag) {
      if (is_one_of(tag.name, "numFmts|cellXfs")) list = tag.attributes != nullptr ? tag.name : "";
      if (!(list == "numFmts" && tag.opens("numFmt")) && !(list == "cellXfs" && tag.opens("xf"))) return;
      const std::uint32_t id = count_in(tag["numFmtId"]);
      spend(64);
      if (list == "numFmts") own[id] = type_of_format(tag["formatCode"]);
      if (list == "cellXfs") styles_.push_back(own.contains(id) ? own[id] : type_of_built_in_format(id));
    });
  }

  void spend(std::size_t bytes) {
    spent_ += bytes;
    if (spent_ > largest_lab_file)
      throw InputError(fmt::format("has more than {} MiB of cells. Save its readings as CSV.", largest_lab_file >> 20));
  }

  std::string_view kept(std::string text) {
    spend(sizeof(std::string) + text.size());
    return store_.emplace_back(std::move(text));
  }

  /// Joins runs of text, without those that only tell how it is pronounced.
  void add_text(const Tag& tag) {
    if (tag.name == "rPh") is_phonetic_ = tag.attributes != nullptr;
    if ((tag.closes("t") || tag.closes("v")) && !is_phonetic_ && text_.size() < 4096) text_ += tag.text;
  }

  std::string take_text() {
    std::string text = fmt::format("{:.200}", std::exchange(text_, {}));
    for (const std::string_view gap : {"_x000D_", "_x000A_", "_x0009_", "\r", "\n", "\t"}) {
      for (std::size_t at = text.find(gap); at != npos; at = text.find(gap, at)) text.replace(at, gap.size(), " ");
    }
    return std::string(trim(text));
  }

  /// `kind` is the attribute t. A time under 1000 days is a duration.
  Cell take_cell(std::string_view kind, std::uint32_t style) {
    std::string text = take_text();
    if (text.empty()) return {};
    if (kind == "s") return count_in(text) < strings_.size() ? strings_[count_in(text)] : Cell();
    double value = kind.empty() || kind == "n" ? number_in(text) : NAN;
    if (std::isnan(value)) return kept(std::move(text));
    Type type = style < styles_.size() ? styles_[style] : Type::number;
    if (type == Type::date && !(value >= 0 && value < 1e6)) type = Type::number;
    if (type == Type::date && value < 1000) type = Type::duration;
    if (type == Type::date || type == Type::duration)
      value = std::round((value - (type == Type::date ? day_of_1970_ : 0)) * day * 1000) / 1000;
    return {kept(fmt::format("{}", value)), type};
  }

  std::vector<Sheet::Placed> read_cells(const std::string& part) {
    std::vector<Sheet::Placed> cells;
    std::vector<std::size_t> formulas;
    std::vector<std::pair<Place, Place>> merges;
    Place at;
    std::string kind;
    std::uint32_t style = 0;
    bool is_formula = false;
    archive_.parse(part, [&](const Tag& tag) {
      if (tag.opens("c")) {
        const std::uint32_t lettered = place_of(tag["r"]).column;
        at.column = lettered > 0 ? lettered : at.column + 1;
        kind = tag["t"];
        style = count_in(tag["s"]);
        is_formula = false;
        text_.clear();
      } else if (tag.closes("c")) {
        if ((text_.empty() && !is_formula) || at.column - 1 >= most_lab_columns) return;
        Cell cell = take_cell(kind, style);
        if (is_formula && cell.empty() && kind != "str") cell = {"=", Type::formula};
        if (is_formula && !cell.is_text()) formulas.push_back(cells.size());
        spend(sizeof(Sheet::Placed));
        cells.push_back({at.row, at.column - 1, cell});
      } else if (tag.opens("row")) {
        at = {std::max(count_in(tag["r"]), at.row + 1), 0};
      } else if (tag.opens("mergeCell")) {
        spend(sizeof merges[0]);
        merges.emplace_back(place_of(tag["ref"]), place_of(Tag::unprefixed(tag["ref"])));
      } else {
        is_formula = is_formula || tag.name == "f";
        add_text(tag);
      }
    });
    // Some programs store a zero for each formula, and ask the next program to calculate them.
    if (awaits_calculation_ &&
        std::ranges::all_of(formulas, [&](std::size_t i) { return cells[i].cell.text() == "0"; })) {
      for (const std::size_t i : formulas) cells[i].cell = {"=", Type::formula};
    }
    const std::size_t own = cells.size();
    for (const auto& [first, last] : merges) repeat_merged(first, last, own, cells);
    return cells;
  }

  /// A merged cell holds for all that it covers, but a number only in its own column. The first `own` are in order.
  void repeat_merged(Place first, Place last, std::size_t own, std::vector<Sheet::Placed>& cells) {
    auto i = static_cast<std::size_t>(
        std::ranges::lower_bound(std::span(cells).first(own), first.row, {}, &Sheet::Placed::row) -
        std::span(cells).begin());
    while (i < own && cells[i].row == first.row && cells[i].column + 1 != first.column) ++i;
    if (i == own || cells[i].row != first.row) return;
    const Cell cell = cells[i].cell;
    const std::size_t end = looks_numeric(cell) ? first.column : std::min<std::size_t>(last.column, most_lab_columns);
    for (std::uint32_t row = 0; i < own && cells[i].row <= last.row; row = cells[i++].row) {
      spend(1);
      for (std::uint32_t column = first.column; cells[i].row != row && column <= end; ++column) {
        spend(4 * sizeof(Sheet::Placed));
        cells.push_back({cells[i].row, column - 1, cell});
      }
    }
  }

  Archive archive_;
  std::deque<std::string>& store_;
  CellList strings_;
  std::vector<Type> styles_;
  double day_of_1970_ = 25'569;  ///< A workbook counts days from the end of 1899, or from the start of 1904.
  bool awaits_calculation_ = false;
  std::string text_;
  bool is_phonetic_ = false;
  std::size_t spent_ = 0;
};

}  // namespace

std::vector<Sheet> read_workbook(std::string_view bytes, std::deque<std::string>& store) {
  return WorkbookReader(bytes, store).read();
}

}  // namespace oedo
