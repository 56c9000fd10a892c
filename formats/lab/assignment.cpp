#include "formats/lab/assignment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "text/format.hpp"

namespace oedo {
namespace {

class Assigner {
 public:
  Assigner(const Delimited& text, const Block& block, const std::vector<ColumnChoice>& choices, Notes& assumptions)
      : text_(text), block_(block), choices_(choices), assumptions_(assumptions), samples_(block.headings.size()) {
    Fields fields;
    for (std::size_t row = block.first; row < block.end; row += 1 + (row - block.first) / 200) {
      text.split(text.rows[row].text, fields);
      fields.resize(samples_.size());
      for (std::size_t i = 0; i < samples_.size(); ++i) samples_[i].push_back(fields[i]);
    }
  }

  std::vector<std::vector<Assigned>> assign() {
    std::vector<std::vector<Assigned>> sets = side_by_side();
    if (sets.size() < 2) sets = {by_roles()};
    for (std::vector<Assigned>& columns : sets) {
      for (Assigned& column : columns)
        column.text.name = column.heading.text.empty() ? std::to_string(column.index + 1) : column.heading.text;
    }
    return sets;
  }

 private:
  /// Whether a column has anything but blanks and zeros. Loggers write every channel, used or not.
  [[nodiscard]] bool is_used(std::size_t index) const {
    return std::any_of(samples_[index].begin(), samples_[index].end(), [](std::string_view cell) {
      return !is_missing(cell) && cell.find_first_not_of("0.,-") != std::string_view::npos;
    });
  }

  /// Each movement that is headed by a stress, with the nearest time to its left.
  [[nodiscard]] std::vector<std::vector<Assigned>> side_by_side() const {
    std::vector<std::vector<Assigned>> sets;
    std::optional<Assigned> time;
    for (std::size_t i = 0; i < block_.headings.size(); ++i) {
      for (const std::string_view name : {"time", "displacement", "height", "strain", "void_ratio"}) {
        const Role& role = role_named(name);
        Assigned column{&role, block_.headings[i], i};
        if (fit(column.heading, role) == 0 || !is_used(i)) continue;
        if (const ColumnChoice* choice = choice_for(choices_, role)) {
          if (choice->unit.empty()) return {};  // It picks out one column; with a unit, it gives that to them all.
          column.heading.unit_text = choice->unit;
          column.heading.unit = read_unit(choice->unit);
        }
        if (name == "time") {
          time = column;
        } else if (time && column.heading.step_stress) {
          const bool repeats = !sets.empty() && sets.back()[1].heading.step_stress == column.heading.step_stress;
          if (!repeats) sets.push_back({*time, column});
        }
        break;
      }
    }
    return sets;
  }

  [[nodiscard]] Assigned chosen_column(const ColumnChoice& choice) const {
    for (std::size_t i = 0; i < block_.headings.size(); ++i) {
      Assigned column{choice.role, block_.headings[i], i, true};
      if (!choice.names(column.heading, i)) continue;
      if (!choice.unit.empty()) {
        column.heading.unit_text = choice.unit;
        column.heading.unit = read_unit(choice.unit);
      }
      if (column.heading.unit && column.heading.unit->powers != choice.role->dimension.powers) {
        throw InputError(
            fmt::format(R"(the column "{}" is not in a unit of {}. Choose another role, or give the unit.)",
                        column.heading.text, choice.role->name));
      }
      return column;
    }
    std::vector<std::string> names;
    names.reserve(block_.headings.size());
    for (const Heading& heading : block_.headings) names.push_back('"' + heading.text + '"');
    throw InputError(fmt::format(R"(row {}: there is no column "{}". Choose {:.600}.)",
                                 text_.rows[block_.header_row].number, choice.name, either(names)));
  }

  /// In internal units, and NaN where a cell is no number.
  [[nodiscard]] lab::Series sampled_values(std::size_t index) const {
    const char mark = decimal_mark_in(samples_[index]);
    const double size = block_.headings[index].unit.value_or(Unit{NAN}).size;
    lab::Series values;
    for (const std::string_view cell : samples_[index]) values.push_back(number_in(cell, mark) * size);
    return values;
  }

  /// Whether two columns hold the same readings in different units.
  [[nodiscard]] bool agree(std::size_t one, std::size_t other) const {
    if (block_.headings[one].unit_text == block_.headings[other].unit_text) return false;
    const lab::Series a = sampled_values(one);
    const lab::Series b = sampled_values(other);
    double largest = 0;
    double gap = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
      largest = std::fmax(largest, std::abs(a[i] + b[i]) / 2);
      gap = std::fmax(gap, std::abs(a[i] - b[i]));
    }
    return gap < 0.005 * largest;
  }

  /// Of columns with equal claims, the one that has a unit; or the finest, if they tell the same.
  std::size_t settle_tie(const Role& role, std::vector<std::size_t> tied) {
    const auto unitless = [&](std::size_t i) { return !block_.headings[i].unit; };
    if (!std::all_of(tied.begin(), tied.end(), unitless)) std::erase_if(tied, unitless);
    const auto fineness = [&](std::size_t i) {
      return std::pair(std::set(samples_[i].begin(), samples_[i].end()).size(),
                       -block_.headings[i].unit.value_or(Unit{}).size);
    };
    std::size_t best = tied.front();
    for (const std::size_t other : std::span(tied).subspan(1)) {
      if (!agree(best, other)) {
        throw InputError(fmt::format(
            R"(row {}: the columns "{}" and "{}" could both be the {}. Choose one, by name or number, with ⟦--column {}={}⟧.)",
            text_.rows[block_.header_row].number, block_.headings[best].text, block_.headings[other].text, role.name,
            role.name, best + 1));
      }
      if (fineness(other) > fineness(best)) best = other;
    }
    assumptions_.push_back(
        fmt::format("Of the columns for the {0}, that in {1} is read; for another, give ⟦--column {0}=NUMBER⟧.",
                    role.name, block_.headings[best].unit_text));
    return best;
  }

  std::vector<Assigned> by_roles() {
    std::vector<Assigned> columns;
    for (const Role& role : roles()) {
      if (const ColumnChoice* choice = choice_for(choices_, role)) columns.push_back(chosen_column(*choice));
    }
    for (const Role& role : roles()) {
      if (choice_for(choices_, role) != nullptr) continue;
      std::map<int, std::vector<std::size_t>, std::greater<>> candidates;
      for (std::size_t i = 0; i < block_.headings.size(); ++i) {
        const bool taken =
            std::any_of(columns.begin(), columns.end(), [&](const Assigned& column) { return column.index == i; });
        const int score = taken ? 0 : fit(block_.headings[i], role);
        // Of a clock and an elapsed time, the one with a unit is the better.
        if (score > 0 && is_used(i))
          candidates[score + (role.name == "time" && block_.headings[i].unit ? 5000 : 0)].push_back(i);
      }
      if (candidates.empty()) continue;
      const std::vector<std::size_t>& best = candidates.begin()->second;
      if (best.size() > 1 && role.name == "hanger") continue;  // Such masses are of the soil.
      const std::size_t index = best.size() == 1 ? best.front() : settle_tie(role, best);
      columns.push_back({&role, block_.headings[index], index});
    }
    return columns;
  }

  const Delimited& text_;
  const Block& block_;
  const std::vector<ColumnChoice>& choices_;
  Notes& assumptions_;
  std::vector<Fields> samples_;  ///< Some cells of each column.
};

}  // namespace

std::vector<std::vector<Assigned>> assign_roles(const Delimited& text, const Block& block,
                                                const std::vector<ColumnChoice>& choices, Notes& assumptions) {
  return Assigner(text, block, choices, assumptions).assign();
}

}  // namespace oedo
