#include "commands/reading_options.hpp"

#include "commands/lab_options.hpp"
#include "formats/lab/field_record.hpp"
#include "formats/text_file.hpp"

namespace oedo::commands {
namespace {

constexpr Option column_option{"column", "ROLE=NAME:UNIT",
                               "say what a column of the readings is, by its name or number; may be repeated. Roles: "
                               "time, displacement, level, fill, displacement@DEPTH, pressure@DEPTH, offset@DISTANCE",
                               true};
constexpr Option start_option{"start", "WHEN",
                              "the date, or the time in the readings, at which the works began (default: the first "
                              "date, or time zero)"};

}  // namespace

std::vector<Option> reading_options() {
  return {column_option, decimal_option, start_option};
}

lab::FieldRecord read_site_readings(Arguments& arguments, const Input& data) {
  const FieldOptions options{arguments.all(column_option),
                             data.form == Input::Form::columns ? '.' : read_decimal_mark(arguments),
                             arguments.one(start_option).value_or(""), data.form == Input::Form::columns ? 0U : 1U};
  if (data.content) return read_field_record(data.word, *data.content, options);
  arguments.files_read.emplace_back(data.word);
  return read_field_record(is_utf8(data.word) ? data.word : "readings", read_bytes(data.word, largest_lab_file),
                           options);
}

}  // namespace oedo::commands
