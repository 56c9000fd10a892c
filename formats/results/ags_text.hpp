#pragma once

#include <cmath>
#include <map>
#include <string>
#include <vector>

// The syntax of an AGS4 file, and the groups that define what its other groups use.
namespace oedo::ags {

struct Heading {
  std::string name{};
  std::string type = "X";
  std::string unit{};
  int most_decimals = 0;  ///< A type such as 2DP is widened this far, if its values need that.
  std::string meaning{};  ///< Only of one that the standard dictionary lacks. It is left out if it has no values.
};

/// Text, or a number in its heading's unit. A number that is not finite is an empty field.
struct Field {
  Field(std::string words) : text(std::move(words)) {}
  Field(const char* words) : text(words) {}
  Field(double value) : number(value) {}
  std::string text{};
  double number = NAN;
};

struct Group {
  std::string name{};
  std::vector<Heading> headings{};
  std::vector<std::vector<Field>> rows{};
};

/// Text in ASCII. Accents are dropped, common symbols are spelt out, and any other letter is written as U+4E2D.
std::string ascii(std::string_view text);

/// By a name, or by a heading and a code, as in "SAMP_TYPE U".
using Meanings = std::map<std::string, std::string>;

/// These groups, but for any with no rows, and after the first two the DICT, ABBR, TYPE and UNIT that they need.
std::string write_groups(std::vector<Group> groups, Meanings codes = {});

}  // namespace oedo::ags
