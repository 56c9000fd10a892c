#include <fmt/core.h>

#include <array>

#include "formats/lab/formats.hpp"
#include "formats/lab/words.hpp"
#include "text/errors.hpp"

// Formats that laboratories deliver and oedo does not read. Naming one saves its user from looking for a fault in it.
namespace oedo {
namespace {

using namespace std::string_view_literals;

struct Format {
  std::string_view mark;
  std::string_view name;
  std::string_view remedy;
};

constexpr std::string_view resave = "Save its readings as .xlsx or CSV.";
constexpr std::string_view ask = "Ask the laboratory for the readings as CSV, .xlsx or AGS.";
constexpr std::string_view unpack = "Unpack it first.";

/// By the bytes that they begin with.
constexpr std::array binary_formats = std::to_array<Format>({
    {"\xd0\xcf\x11\xe0", "an old or a locked Excel workbook (.xls), or another old Office file",
     "Save it as .xlsx with no password, or as CSV."},
    {"\x09\x00\x04\x00"sv, "an old Excel worksheet (.xls)", resave},
    {"\x09\x04\x06\x00"sv, "an old Excel worksheet (.xls)", resave},
    {"%PDF-", "a PDF", ask},
    {"{\\rtf", "an RTF document", ask},
    {"\x89PNG", "a PNG picture", ask},
    {"\xff\xd8\xff", "a JPEG picture", ask},
    {"\x1f\x8b", "a gzip archive", unpack},
    {"7z\xbc\xaf", "a 7-Zip archive", unpack},
    {"Rar!", "a RAR archive", unpack},
    {"\x89HDF", "an HDF5 file", "For a run of oedo, give its history.csv. Otherwise save the readings as CSV."},
    {"MATLAB ", "a MATLAB file", resave},
    {"TDSm", "a LabVIEW TDMS file", resave},
    {"PAR1\x15", "a Parquet file", resave},
    {"SQLite format 3", "an SQLite database", resave},
    {"\0\x01\0\0Standard "sv, "an Access or gINT database", "Export it as AGS4 or CSV."},
});

/// By what stands near their top, in lower case.
constexpr std::array markup_formats = std::to_array<Format>({
    {"diggsml.org", "a DIGGS file", ask},
    {"<diggs", "a DIGGS file", ask},
    {"urn:schemas-microsoft-com:office:spreadsheet", "an Excel 2003 XML workbook", resave},
    {"opendocument", "an OpenDocument file (.fods)", resave},
    {"<html", "an HTML page", resave},
    {"<table", "an HTML table", resave},
});

[[noreturn]] void refuse(const Format& format) {
  throw InputError(fmt::format("is {}, which oedo does not read. {}", format.name, format.remedy));
}

}  // namespace

void refuse_unread_bytes(std::string_view bytes) {
  for (const Format& format : binary_formats) {
    if (bytes.starts_with(format.mark) &&
        (format.mark != "MATLAB " || bytes.substr(0, 32).find("MAT-file") != std::string_view::npos))
      refuse(format);
  }
}

void refuse_unread_text(std::string_view text, std::size_t columns_chosen) {
  const std::string top = lower_case(text.substr(0, 4096));
  for (const Format& format : markup_formats) {
    if (top.starts_with('<') && top.find(format.mark) != std::string::npos) refuse(format);
  }
  if (top.starts_with('{') || top.starts_with("[{")) refuse({"", "JSON", resave});
  if (top.starts_with("#gefid") && columns_chosen < 2) {
    refuse({"", "a GEF file",
            "Ask for it as BRO XML, or name its columns by number, as in ⟦--column time=1:s⟧ ⟦--column "
            "displacement=2:mm⟧."});
  }
}

}  // namespace oedo
