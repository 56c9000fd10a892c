#include <fmt/core.h>

#include <array>
#include <cctype>

#include "report/page/units.hpp"
#include "report/page/us_units.hpp"

// Sentences in US units.
namespace oedo::report {
namespace {

/// The word that stands before a place, in lower case.
std::string word_before(std::string_view text, std::size_t place) {
  const std::string_view before = trim(text.substr(0, place));
  std::string word(before.substr(before.find_last_of(" (") + 1));
  for (char& c : word) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return word;
}

class Sentence {
 public:
  explicit Sentence(std::string_view text) : text_(text), numerals_(numerals_in(text)) {}

  [[nodiscard]] std::string in_us_units() const {
    std::string result;
    std::size_t done = 0;
    for (std::size_t i = 0; i < numerals_.size(); ++i) {
      const Numeral& numeral = numerals_[i];
      const std::optional<UsUnit> us = us_unit(numeral.unit);
      if (!us) continue;
      if (ends_plain_range(i) && numerals_[i - 1].begin >= done) {
        result += fmt::format("{}{}{}{} {}", text_.substr(done, numerals_[i - 1].begin - done),
                              numerals_[i - 1].in(*us), gap(i - 1), numeral.in(*us), us->name);
        done = numeral.unit_end();
        continue;
      }
      result += text_.substr(done, numeral.begin - done);
      done = numeral.unit_end();
      const std::string_view metric = text_.substr(numeral.begin, done - numeral.begin);
      const std::string own = fmt::format("{} {}", numeral.in(*us), us->name);
      if (ends_range(i)) {
        result += fmt::format("{} [{}{}{}]", metric, numerals_[i - 1].in(*us), gap(i - 1), own);
      } else if (may_end_list(i)) {
        result += fmt::format("{0} [{0} = {1}]", metric, own);
      } else if (has_bounds(i)) {
        result += fmt::format("{} ({} to {}", own, numerals_[i + 1].in(*us), numerals_[i + 2].in(*us));
        done = numerals_[i + 2].end;
      } else {
        result += may_lend_unit(i) || is_setting(i) ? fmt::format("{} [{}]", metric, own) : own;
      }
    }
    return result.append(text_.substr(done));
  }

 private:
  /// The words between a numeral, with its unit, and the next.
  [[nodiscard]] std::string_view gap(std::size_t i) const {
    return text_.substr(numerals_[i].unit_end(), numerals_[i + 1].begin - numerals_[i].unit_end());
  }

  /// It has no unit, and does not count something, as in "step 3".
  [[nodiscard]] bool is_bare(std::size_t i) const {
    constexpr auto counted =
        std::to_array<std::string_view>({"step", "stage", "phase", "test", "case", "layer", "day", "gauge", "line"});
    return i < numerals_.size() && numerals_[i].unit.empty() &&
           std::find(counted.begin(), counted.end(), word_before(text_, numerals_[i].begin)) == counted.end();
  }

  [[nodiscard]] bool ends_range(std::size_t i) const {
    if (i == 0 || !is_bare(i - 1)) return false;
    return joins_range(gap(i - 1)) ||
           (gap(i - 1) == " and " && word_before(text_, numerals_[i - 1].begin) == "between");
  }

  /// As in "80 to 85 kPa", where no third number may share the unit.
  [[nodiscard]] bool ends_plain_range(std::size_t i) const {
    return ends_range(i) && (gap(i - 1) == " to " || gap(i - 1) == " and ") && !ends_range(i - 1) &&
           !may_end_list(i - 1) && !may_lend_unit(i) && !is_setting(i - 1);
  }

  [[nodiscard]] bool may_end_list(std::size_t i) const {
    constexpr auto joints = std::to_array<std::string_view>(
        {" ", ", ", " and ", ", and ", " or ", " of ", " of the ", " against ", " × ", " x ", " by ", " | ", " / "});
    return i > 0 && is_bare(i - 1) && std::find(joints.begin(), joints.end(), gap(i - 1)) != joints.end();
  }

  /// As in "0.43 m (0.40 to 0.48)".
  [[nodiscard]] bool has_bounds(std::size_t i) const {
    return is_bare(i + 1) && is_bare(i + 2) && gap(i) == " (" && gap(i + 1) == " to " &&
           text_.substr(numerals_[i + 2].end).starts_with(')') && numerals_[i + 1].value <= numerals_[i].value &&
           numerals_[i].value <= numerals_[i + 2].value;
  }

  /// As in "70 kPa ± 3".
  [[nodiscard]] bool may_lend_unit(std::size_t i) const {
    return is_bare(i + 1) && (joins_range(gap(i)) || gap(i) == " (" || gap(i) == ", against " || gap(i) == ", not ");
  }

  /// As in "drain.spacing = 1.2 m", which the reader may want to type.
  [[nodiscard]] bool is_setting(std::size_t i) const {
    const std::string_view before = trim(text_.substr(0, numerals_[i].begin));
    return before.ends_with('=') && word_before(before, before.size() - 1).find('.') != std::string::npos;
  }

  std::string_view text_;
  std::vector<Numeral> numerals_;
};

}  // namespace

std::string in_units(std::string_view sentence, Units units) {
  if (units == Units::si) return std::string(sentence);
  constexpr auto quotes =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"\"", "\""}, {"`", "`"}, {"⟦", "⟧"}, {"“", "”"}});
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = 0; at < sentence.size(); ++at) {
    for (const auto& [opening, closing] : quotes) {
      if (at < done || !sentence.substr(at).starts_with(opening)) continue;
      const std::size_t end = std::min(sentence.find(closing, at + opening.size()), sentence.size()) + closing.size();
      result += Sentence(sentence.substr(done, at - done)).in_us_units();
      result += sentence.substr(at, end - at);
      done = std::min(end, sentence.size());
    }
  }
  return result + Sentence(sentence.substr(done)).in_us_units();
}

std::string verbatim(std::string text) {
  constexpr std::string_view joiner = "\u2060";
  std::vector<std::size_t> ends;
  for (const Numeral& numeral : numerals_in(text)) {
    if (us_unit(numeral.unit)) ends.push_back(numeral.end);
  }
  for (; !ends.empty(); ends.pop_back()) text.insert(ends.back(), joiner);
  for (std::size_t at = text.find("_{"); at != std::string::npos; at = text.find("_{", at)) text.insert(++at, joiner);
  return text;
}

}  // namespace oedo::report
