#include <algorithm>
#include <numeric>

#include "formats/lab/tables.hpp"
#include "formats/lab/words.hpp"
#include "lab/preparation.hpp"

// Which sheets, or tables on one sheet, are tests of their own, and which are the steps of one.
namespace oedo {
namespace {

using lab::Readings;
using lab::Series;
using Pieces = std::span<Piece>;

/// Readings against time, under one load if any is given.
bool is_one_step(const Readings& r) {
  const auto steady = [](const Series& values) {
    if (values.empty()) return true;
    const auto [low, high] = std::minmax_element(values.begin() + (values.size() > 1 ? 1 : 0), values.end());
    return *high - *low <= 0.03 * std::abs(*high);
  };
  return r.size() >= 2 && !r.time.empty() && steady(r.stress) && steady(r.force) && steady(r.hanger) &&
         (r.step.empty() || r.step.front() == r.step.back());
}

double load_of(const Piece& piece) {
  const Readings& r = piece.test.readings;
  for (const Series* load : {&r.stress, &r.force, &r.hanger}) {
    if (!load->empty()) return load->back();
  }
  return piece.step_stress.value_or(NAN);
}

bool has_own_load(const Readings& r) {
  return !r.stress.empty() || !r.force.empty() || !r.hanger.empty();
}

bool is_number(std::string_view name) {
  return !name.empty() && name.size() < 3 && std::all_of(name.begin(), name.end(), is_digit);
}

/// Whether both are steps, and the second comes next in the same test.
bool follows(const Piece& a, const Piece& b) {
  const Readings& one = a.test.readings;
  const Readings& other = b.test.readings;
  const auto alike = [&](const Role& role) {
    return role.column == nullptr || (one.*role.column).empty() == (other.*role.column).empty();
  };
  if (a.test.error || b.test.error || a.test.name != b.test.name || !is_one_step(one) || !is_one_step(other) ||
      !std::all_of(roles().begin(), roles().end(), alike) || load_of(a) == load_of(b))
    return false;
  const bool two_sheets = a.sheet != b.sheet;
  const std::string first = words_of(a.sheet);
  const std::string second = words_of(b.sheet);
  const auto lead = [](std::string_view words) {
    return words.substr(0, words.find(' ', words.find_first_of("0123456789")));
  };
  if (two_sheets && names_a_specimen(second) && (lead(first) != lead(second) || lead(second) == second)) return false;
  if (a.is_step && b.is_step) return true;
  // Steps may each give the height at their own start, but a ring does not change.
  const lab::Specimen& before = a.test.specimen;
  const lab::Specimen& after = b.test.specimen;
  if (before.diameter != after.diameter || before.height != after.height || before.void_ratio != after.void_ratio)
    return false;
  const bool carries_on = !one.displacement.empty() && other.displacement.front() == one.displacement.back() &&
                          other.displacement.front() != one.displacement.front();
  return carries_on || !std::isnan(load_of(a) + load_of(b)) || (two_sheets && is_number(a.sheet) && is_number(b.sheet));
}

/// Takes the loads from a table with a row for each step. Returns whether that table has void ratios too.
bool take_loads(const Piece& summary, Pieces steps, lab::Test& test) {
  const Readings& curve = summary.test.readings;
  const std::size_t skipped = curve.stress.size() - steps.size();
  for (std::size_t n = 0; n < steps.size(); ++n) steps[n].step_stress = curve.stress[n + skipped];
  if (skipped > 0 && curve.stress[0] > 0) test.specimen.initial_stress = curve.stress[0];
  test.assumptions.push_back(Note::info("stresses-from-summary", {{"row", curve.row[0]}}).about(summary.sheet));
  return !curve.void_ratio.empty();
}

/// The initial void ratio on which the settlement and the void ratio at the end of every step agree, if there is one.
std::optional<double> void_ratio_from(const Readings& curve, const Readings& r, std::optional<double> height) {
  if (!height || r.displacement.empty()) return std::nullopt;
  const double zero = r.time[0] == 0 ? r.displacement[0] : 0;
  Series initial;
  for (std::size_t i = 0; i < r.size(); ++i) {
    if (i + 1 < r.size() && r.step[i + 1] == r.step[i]) continue;
    const double strain = std::abs(r.displacement[i] - zero) / *height;
    const double end = curve.void_ratio[curve.size() - 1 - static_cast<std::size_t>(r.step.back() - r.step[i])];
    initial.push_back((end + strain) / (1 - strain));
  }
  const auto [low, high] = std::minmax_element(initial.begin(), initial.end());
  if (!(*low > 0 && *high - *low < 0.02)) return std::nullopt;
  return std::accumulate(initial.begin(), initial.end(), 0.0) / static_cast<double>(initial.size());
}

/// `summary` may be null; it loses its readings if they are all taken into the test.
lab::Test test_of(Pieces steps, Piece* summary, const LabOptions& options) {
  lab::Test test{.name = steps[0].test.name, .specimen = steps[0].test.specimen, .identity = steps[0].test.identity};
  test.pressure_is_excess = steps[0].test.pressure_is_excess;
  const bool sheets = steps.front().sheet != steps.back().sheet;
  if (!sheets && !steps[0].sheet.empty()) test.name = steps[0].sheet + (test.name.empty() ? "" : ", " + test.name);
  test.assume(sheets ? "sheets-joined" : "tables-joined",
              {{"count", steps.size()}, {"first", steps.front().sheet}, {"last", steps.back().sheet}});
  const bool spent = summary != nullptr && take_loads(*summary, steps, test);
  const bool titled = !has_own_load(steps[0].test.readings) &&
                      std::ranges::all_of(steps, [](const Piece& step) { return step.step_stress.has_value(); });
  if (titled && summary == nullptr) {
    test.assume("stresses-from-titles", {{"first", *steps.front().step_stress, Measure::stress},
                                         {"last", *steps.back().step_stress, Measure::stress}});
  }
  std::vector<Readings> readings;
  for (Piece& step : steps) {
    Readings& r = readings.emplace_back(std::move(step.test.readings));
    if (titled) r.stress.assign(r.size(), *step.step_stress);
    test.left_out += step.test.left_out;
    for (const Note& line : step.test.assumptions) {
      if (test.assumptions.size() < 50 && std::ranges::count(test.assumptions, line) == 0)
        test.assumptions.push_back(line);
    }
  }
  join_steps(std::move(readings), test);
  const auto height = options.specimen.height ? options.specimen.height : test.specimen.height;
  const auto void_ratio = spent ? void_ratio_from(summary->test.readings, test.readings, height) : std::nullopt;
  if (!void_ratio) return test;
  if (!test.specimen.void_ratio && !options.specimen.void_ratio) {
    test.specimen.void_ratio = void_ratio;
    test.assume("void-ratio-from-summary", {{"void_ratio", *void_ratio}});
  }
  summary->test.readings = {};
  return test;
}

/// The one table of stresses that has a row for each of these steps, and perhaps one for the start; or null.
Piece* summary_of(Pieces steps, std::vector<Piece>& all) {
  if (!std::isnan(load_of(steps[0]))) return nullptr;
  const auto fits = [&](const Piece& piece) {
    const Readings& r = piece.test.readings;
    return !piece.test.error && r.time.empty() && r.step_time.empty() &&
           (r.stress.size() == steps.size() || (r.stress.size() == steps.size() + 1 && r.stress[0] == 0));
  };
  return std::ranges::count_if(all, fits) == 1 ? first_where(all, fits) : nullptr;
}

}  // namespace

void join_steps(std::vector<Readings> steps, lab::Test& test) {
  Readings& r = test.readings = {};
  std::vector<lab::StepSpan> spans;
  double last = 0;  // As the step before wrote it.
  for (std::size_t n = 0; n < steps.size(); ++n) {
    Readings& step = steps[n];
    const double start = n > 0 && step.time.front() >= last ? last : 0;
    const double before = n > 0 ? r.time.back() : 0;
    last = step.time.back();
    spans.push_back({r.size(), r.size() + step.size() - 1});
    step.step_time = transformed(step.time, [&](double time) { return time - start; });
    step.time = transformed(step.step_time, [&](double time) { return before + time; });
    step.step.assign(step.size(), static_cast<double>(n + 1));
    for (const Role& role : roles()) {
      if (role.column != nullptr) append(r.*role.column, step.*role.column);
    }
    append(r.row, step.row);
  }
  lab::add_up_restarted_steps(test, spans);
}

std::vector<lab::Test> tests_of(std::vector<Piece> pieces, const LabOptions& options) {
  for (Piece& piece : pieces) {
    Readings& r = piece.test.readings;
    if (r.time.empty() && pieces.size() > 1) std::swap(r.time, r.step_time);
    if (!piece.step_stress) piece.step_stress = quantity_in(piece.sheet);
    piece.is_step = piece.is_step || quantity_in(piece.sheet) || names_a_step(words_of(piece.sheet));
  }
  // A step that cannot be read must not leave those after it to pass for a whole test.
  for (std::size_t i = 1; i + 1 < pieces.size(); ++i) {
    if (pieces[i].test.error && follows(pieces[i - 1], pieces[i + 1])) pieces[i + 1].test.assume("steps-not-joined");
  }
  std::vector<std::optional<lab::Test>> joined(pieces.size());
  std::vector<bool> taken(pieces.size());
  for (std::size_t first = 0, end = 1; first < pieces.size(); first = end++) {
    while (end < pieces.size() && follows(pieces[end - 1], pieces[end])) ++end;
    if (end - first < 2) continue;
    const Pieces steps = Pieces(pieces).subspan(first, end - first);
    Piece* summary = summary_of(steps, pieces);
    joined[first] = test_of(steps, summary, options);
    for (std::size_t i = first; i < end; ++i) taken[i] = true;
    if (summary != nullptr && summary->test.readings.size() == 0)
      taken[static_cast<std::size_t>(summary - pieces.data())] = true;
  }
  std::vector<lab::Test> tests;
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (joined[i]) tests.push_back(std::move(*joined[i]));
    if (taken[i]) continue;
    lab::Test& test = tests.emplace_back(std::move(pieces[i].test));
    if (!pieces[i].sheet.empty()) test.name = pieces[i].sheet + (test.name.empty() ? "" : ", " + test.name);
  }
  return tests;
}

}  // namespace oedo
