#include "lab/prepare.hpp"

#include <algorithm>
#include <numeric>

#include "lab/fitting.hpp"

namespace oedo::lab {
namespace {

std::string at_row(const Readings& readings, std::size_t i) {
  return "row " + std::to_string(readings.row[i]) + ": ";
}

std::optional<double> soil_area(const Specimen& specimen) {
  if (!specimen.diameter) return std::nullopt;
  return pi / 4 * (square(*specimen.diameter) - square(specimen.drain_diameter.value_or(0)));
}

void find_stress(Test& test) {
  Readings& r = test.readings;
  if (r.stress.empty() && !r.force.empty()) {
    const std::optional<double> area = soil_area(test.specimen);
    if (!area) throw BadReadings("the load is a force, so the stress needs the specimen's size. Add ⟦--diameter⟧.");
    r.stress = mapped(r.force, [&](double force) { return force / *area; });
    if (test.specimen.drain_diameter)
      test.assumptions.emplace_back("The force acts on the soil around the drain, not on the drain.");
  }
  if (std::accumulate(r.stress.begin(), r.stress.end(), 0.0) < 0) {
    for (double& stress : r.stress) stress = -stress;
    test.assumptions.emplace_back("The load is negative in the file, and is taken as compression.");
  }
}

void take_off_back_pressure(Test& test) {
  Readings& r = test.readings;
  if (r.pore_pressure.empty() || test.pressure_is_excess) return;
  if (r.back_pressure.empty()) {
    r.back_pressure.assign(r.size(), r.pore_pressure.front());
    test.assumptions.push_back("There is no back-pressure column, so the first pore pressure, " +
                               std::to_string(std::lround(r.pore_pressure.front())) +
                               " kPa, is taken as the back pressure.");
  }
  const double back = r.back_pressure.front();
  const bool in_stress =
      r.force.empty() && !r.stress.empty() && back >= 20 && Range{0.98 * back, 1.5 * back}.contains(r.stress.front());
  if (in_stress)
    test.assumptions.emplace_back(
        "The stress starts just above the back pressure, so it is taken to include it, and that is taken off.");
  for (std::size_t i = 0; i < r.size(); ++i) {
    r.pore_pressure[i] -= r.back_pressure[i];
    if (!r.port_pressure.empty()) r.port_pressure[i] -= r.back_pressure[i];
    if (in_stress) r.stress[i] -= r.back_pressure[i];
  }
}

/// The column that the settlement is to come from.
Series& movement(Readings& r) {
  for (Series* column : {&r.displacement, &r.height, &r.strain}) {
    if (!column->empty()) return *column;
  }
  return r.void_ratio;
}

/// A logger that adds a reading at a change of control may file it a little out of turn. Two rows that have changed
/// places go back by a whole interval, and are left for find_starts() to refuse.
void leave_out_overlaps(Test& test) {
  const Readings& r = test.readings;
  std::vector<bool> dropped(r.size());
  std::string rows;
  for (std::size_t i = 3; i + 1 < r.size(); ++i) {
    const double back = r.time[i - 1] - r.time[i];
    const double interval = std::min(r.time[i + 1] - r.time[i], r.time[i - 2] - r.time[i - 3]);
    if (back <= 0 || r.time[i] < r.time[i - 2] || back >= 0.45 * interval) continue;
    dropped[i] = true;
    if (rows.size() < 60) rows += (rows.empty() ? "" : ", ") + std::to_string(r.row[i]);
  }
  if (rows.empty()) return;
  test.assumptions.push_back(
      "Readings timed just before the one above, by less than half an interval, are left out, as in rows " + rows +
      ".");
  test.leave_out(dropped);
}

/// The readings at which the step's number changes, the clock starts again or the stress jumps.
std::vector<std::size_t> find_starts(const Readings& r) {
  const double jump = r.stress.empty() ? 0 : 8 * noise(r.time, r.stress);
  const bool numbered = !r.step.empty() && r.step.front() != r.step.back();
  std::vector<std::size_t> starts{0};
  for (std::size_t i = 1; i < r.size(); ++i) {
    const bool jumps = !r.stress.empty() && std::abs(r.stress[i] - r.stress[i - 1]) >
                                                std::max(jump, 0.04 * std::max(r.stress[i], r.stress[i - 1]));
    const bool changes = numbered ? r.step[i] != r.step[i - 1] : jumps;
    const bool backward = r.time[i] < r.time[i - 1];
    // A new step may start its clock again. The row before it may carry the old stress, or the new.
    const bool restarts =
        backward && (changes ? r.time[i] <= 0.1 * r.time[i - 1] : r.time[i] == 0 && i - starts.back() >= 4);
    if (backward && !restarts)
      throw BadReadings(at_row(r, i) + "time runs backward. Correct or remove that row, or sort the readings.");
    if (changes || restarts) starts.push_back(i);
  }
  return starts;
}

/// Where the clock starts again, the gauge may have been zeroed too; or the step may only open with a false zero.
void join_steps(Test& test, std::vector<std::size_t>& starts) {
  Readings& r = test.readings;
  Series& values = movement(r);
  std::vector<bool> dropped(r.size());
  bool zeroed = false;
  for (std::size_t n = 1; n < starts.size(); ++n) {
    const std::size_t first = starts[n];
    const std::size_t end = n + 1 < starts.size() ? starts[n + 1] : r.size();
    const double before = values[first - 1];
    if (r.time[first] >= r.time[first - 1] || end - first < 2 || before == 0) continue;
    const double second = values[first + 1];
    if (std::abs(second) < 0.5 * std::abs(second - before) || (zeroed && values[first] == 0)) {
      zeroed = true;
      for (std::size_t i = first; i < end; ++i) values[i] += before;
    } else if (values[first] == 0 && r.time[first] == 0) {
      dropped[first] = true;
    }
  }
  if (zeroed) test.assumptions.emplace_back("The settlement starts again from zero in each step, and is added up.");
  if (std::find(dropped.begin(), dropped.end(), true) == dropped.end()) return;
  test.assumptions.emplace_back("Steps that open with a false reading of zero have it left out.");
  std::size_t gone = 0;
  for (std::size_t& start : starts) {
    const bool own = dropped[start];
    start -= gone;
    gone += own ? 1 : 0;
  }
  test.leave_out(dropped);
}

/// Makes compression positive, and counts it from the start of the test.
void orient(Test& test, Series& values, bool is_gauge) {
  const Readings& r = test.readings;
  if (test.as_simulated) return;
  std::size_t peak = r.size() - 1;
  if (!r.stress.empty()) {
    const double greatest = *std::max_element(r.stress.begin(), r.stress.end());
    while (r.stress[peak] < 0.97 * greatest) --peak;
  }
  const bool unloaded = peak == 0 || (!r.stress.empty() && test.specimen.initial_stress.value_or(0) > r.stress[peak]);
  const double change = unloaded ? values.front() - values.back() : values[peak] - values.front();
  if (change < 0) {
    for (double& value : values) value = -value;
    test.assumptions.emplace_back("The readings fall under load, so a fall is taken as compression.");
  }
  // A first reading that was taken under load and is a small settlement already counts from a zero of its own.
  const bool under_load = r.time.empty() ? r.stress.front() > 0 : r.time.front() > 0;
  const double zero = values.front();
  if (!is_gauge || zero == 0 || (under_load && zero > 0 && zero < 0.5 * std::abs(change))) return;
  for (double& value : values) value -= zero;
  test.assumptions.emplace_back("The first reading of the gauge is taken as its zero.");
}

void take_off_compliance(Test& test) {
  Readings& r = test.readings;
  const std::optional<double> area = soil_area(test.specimen);
  if (r.stress.empty() || !area || r.displacement.empty())
    throw BadReadings("⟦--compliance⟧ needs a load, a displacement or ⟦--height⟧, and ⟦--diameter⟧.");
  const double start = test.specimen.initial_stress.value_or(r.displacement.front() == 0 ? r.stress.front() : 0);
  for (std::size_t i = 0; i < r.size(); ++i)
    r.displacement[i] -= *test.specimen.compliance * *area * (r.stress[i] - start);
  r.strain.clear();
}

void find_strain(Test& test) {
  Readings& r = test.readings;
  Specimen& specimen = test.specimen;
  if (!r.displacement.empty()) orient(test, r.displacement, true);
  if (!r.strain.empty()) orient(test, r.strain, false);
  if (r.displacement.empty() && !r.height.empty()) {
    if (!specimen.height) specimen.height = r.height.front();
    r.displacement = mapped(r.height, [&](double height) { return *specimen.height - height; });
  }
  if (!specimen.height && !r.displacement.empty() && !r.strain.empty() && test.as_simulated && r.strain.back() != 0) {
    specimen.height = r.displacement.back() / r.strain.back();
  }
  if (specimen.height && !r.displacement.empty())
    r.strain = mapped(r.displacement, [&](double moved) { return moved / *specimen.height; });
  if (!r.void_ratio.empty() && !specimen.void_ratio) {
    const double strain = r.strain.empty() ? 0 : r.strain.front();
    specimen.void_ratio = (r.void_ratio.front() + strain) / (1 - strain);
  }
  if (r.strain.empty() && !r.void_ratio.empty()) {
    r.strain = mapped(r.void_ratio, [e0 = *specimen.void_ratio](double e) { return (e0 - e) / (1 + e0); });
    if (std::abs(r.strain.front()) > 0.05) {
      test.assumptions.push_back(
          "The first void ratio is far from the initial one, so that reading is at a strain of " +
          std::to_string(std::lround(100 * r.strain.front())) + " %. Check ⟦--void-ratio⟧.");
    }
  }
  if (r.displacement.empty() && specimen.height)
    r.displacement = mapped(r.strain, [&](double strain) { return strain * *specimen.height; });
  if (specimen.compliance) take_off_compliance(test);
  if (r.strain.empty() && specimen.height)
    r.strain = mapped(r.displacement, [&](double moved) { return moved / *specimen.height; });

  const double most = specimen.void_ratio ? *specimen.void_ratio / (1 + *specimen.void_ratio) : 1;
  for (std::size_t i = 0; i < r.strain.size(); ++i) {
    if (Range{-2, most, true}.contains(r.strain[i])) continue;
    throw BadReadings(
        at_row(r, i) +
        "the strain is more than the specimen can have. Check that reading, the units, ⟦--height⟧ and ⟦--void-ratio⟧.");
  }
}

/// The runs of readings in which most of the movement happens under a constant stress.
std::vector<StepSpan> constant_loads(const Readings& r, const std::vector<std::size_t>& starts, double& share) {
  const Series& moved = r.strain.empty() ? r.displacement : r.strain;
  const double scatter = r.stress.empty() ? 0 : 4 * noise(r.time, r.stress);
  std::vector<StepSpan> spans;
  double in_steps = 0;
  double in_all = 0;
  for (std::size_t n = 0; n < starts.size(); ++n) {
    const std::size_t first = starts[n];
    const std::size_t last = (n + 1 < starts.size() ? starts[n + 1] : r.size()) - 1;
    const double change = std::abs(moved[last] - moved[first > 0 ? first - 1 : 0]);
    in_all += change;
    if (last - first < 2) continue;
    std::size_t steady = first;
    if (!r.stress.empty()) {
      const double stress = step_stress(r, {first, last});
      while (steady < last && std::abs(r.stress[steady] - stress) > std::max(scatter, 0.03 * stress)) ++steady;
      if (std::abs(r.stress[last] - stress) > std::max(2 * scatter, 0.05 * stress)) continue;
    }
    if (steady > first && std::abs(moved[last] - moved[steady]) < 0.5 * change) continue;
    spans.push_back({first, last});
    in_steps += change;
  }
  share = in_all > 0 ? in_steps / in_all : 1;
  return spans;
}

void time_steps(Test& test, std::vector<StepSpan>& spans) {
  const Readings& r = test.readings;
  const Series& moved = r.strain.empty() ? r.displacement : r.strain;
  bool guessed = false;
  for (std::size_t n = 0; n < spans.size(); ++n) {
    StepSpan& span = spans[n];
    const std::size_t i = span.first;
    // Readings taken while the load was going on are not part of either step.
    const std::size_t before = n > 0 ? spans[n - 1].last : 0;
    if (!r.step_time.empty()) {
      span.start_time = r.time[span.last] - r.step_time[span.last];
    } else if (i == 0 || r.time[i] < r.time[before]) {
      span.start_time = r.time[i] > 0.1 * r.time[span.last] ? r.time[i] : 0;
    } else {
      const bool follows_on = r.time[i] - r.time[i - 1] <= 10 * (r.time[i + 1] - r.time[i]);
      span.start_time = moved[i] != moved[i - 1] && follows_on ? r.time[i - 1] : r.time[i];
      guessed = guessed || r.time[i] != r.time[i - 1];
    }
  }
  if (guessed)
    test.assumptions.emplace_back(
        "Each load is taken to have gone on at the last reading before it, or at its own first reading if that comes "
        "long after or shows no movement.");
}

/// A few readings, each under a much greater or smaller stress than the last.
bool has_one_reading_a_step(const Readings& r) {
  Series jumps;
  for (std::size_t i = 1; i < r.size(); ++i)
    jumps.push_back(std::abs(r.stress[i] - r.stress[i - 1]) / std::max(r.stress[i], r.stress[i - 1]));
  return r.size() < 60 && r.pore_pressure.empty() && median(jumps) > 0.25;
}

void list_needs(Prepared& prepared) {
  Test& test = prepared.test;
  Specimen& specimen = test.specimen;
  if (!specimen.height && (prepared.kind != Kind::curve || test.readings.strain.empty())) {
    prepared.needs.emplace_back(test.readings.strain.empty() ? "⟦--height⟧, for strain, mv and cv"
                                                             : "⟦--height⟧, for cv and k");
  }
  if (test.readings.stress.empty()) {
    prepared.needs.emplace_back("a column of stress, and ⟦--initial-stress⟧, for mv and k");
  } else if (!specimen.void_ratio) {
    prepared.needs.emplace_back("⟦--void-ratio⟧, for Cc, Cr, Calpha and Ck");
  }
  if (prepared.kind == Kind::crs && test.readings.pore_pressure.empty()) {
    prepared.needs.emplace_back("a column of pore pressure, for k and cv");
    test.assumptions.emplace_back(
        "There is no pore pressure, so the effective stress is taken to be the total stress.");
  } else if (!specimen.drainage && prepared.kind != Kind::curve) {
    test.assumptions.emplace_back(
        prepared.kind == Kind::crs
            ? "The specimen drains at one face only; if not, give ⟦--drainage⟧ or ⟦--drain-diameter⟧."
            : "The specimen drains at both faces; if not, give ⟦--drainage⟧.");
  }
  if (!specimen.drainage) specimen.drainage = prepared.kind == Kind::crs ? Drainage::one_way : Drainage::two_way;
}

}  // namespace

double step_stress(const Readings& r, const StepSpan& span) {
  const auto begin = r.stress.begin();
  return median(
      {begin + static_cast<long>((span.first + span.last + 1) / 2), begin + static_cast<long>(span.last + 1)});
}

Prepared prepare(Test test, const Choices& choices) {
  Readings& r = test.readings;
  Specimen& specimen = test.specimen;
  if (specimen.drain_diameter) specimen.drainage = Drainage::radial;
  if (specimen.drains_at_rim && !specimen.diameter) throw BadReadings("drainage to the rim needs ⟦--diameter⟧.");
  if (specimen.drainage == Drainage::radial && !specimen.drains_at_rim &&
      !(specimen.drain_diameter.value_or(infinity) * 1.01 < specimen.diameter.value_or(0))) {
    throw BadReadings("radial drainage needs ⟦--drain-diameter⟧, and a ⟦--diameter⟧ that is larger.");
  }
  if (r.time.empty()) std::swap(r.time, r.step_time);
  if (choices.kind == Kind::curve) r.time.clear();
  const std::size_t fewest = r.time.empty() ? 2 : 4;
  if (r.size() < fewest)
    throw BadReadings("has too few readings: " + std::to_string(r.size()) + ", where at least " +
                      std::to_string(fewest) + " are needed.");
  find_stress(test);
  if (r.stress.empty() && (r.time.empty() || choices.kind == Kind::crs))
    throw BadReadings("has no stress or force. Name its column with ⟦--column⟧.");
  if (r.time.empty() && choices.kind.value_or(Kind::curve) != Kind::curve)
    throw BadReadings("has no time. Name its column with ⟦--column⟧.");
  take_off_back_pressure(test);

  std::vector<std::size_t> starts;
  if (!r.time.empty()) {
    leave_out_overlaps(test);
    starts = find_starts(r);
    join_steps(test, starts);
  }
  find_strain(test);

  Kind kind = Kind::curve;
  std::vector<StepSpan> steps;
  if (!r.time.empty()) {
    double share = 0;
    steps = constant_loads(r, starts, share);
    kind = choices.kind.value_or(!steps.empty() && share > 0.8 ? Kind::incremental : Kind::crs);
    if (!choices.kind && kind == Kind::crs && !r.stress.empty() && has_one_reading_a_step(r)) kind = Kind::curve;
  }
  if (kind == Kind::incremental && steps.empty())
    throw BadReadings("has no load step: no three readings share a stress.");
  if (kind != Kind::incremental) steps.clear();
  time_steps(test, steps);
  if (kind != Kind::incremental && r.stress.empty())
    throw BadReadings("has too few readings in each step, and no stress to make a curve of.");
  if (kind != Kind::incremental && r.strain.empty())
    throw BadReadings("the strain needs the specimen's size. Add ⟦--height⟧.");
  if (kind == Kind::crs) {
    std::vector<bool> repeated(r.size());
    for (std::size_t i = 1; i < r.size(); ++i) {
      if (r.time[i] < r.time[i - 1])
        throw BadReadings(at_row(r, i) + "time runs backward. A CRS test needs the time since its start.");
      repeated[i] = r.time[i] == r.time[i - 1];
    }
    test.leave_out(repeated);
    if (r.size() < 8)
      throw BadReadings(
          "has too few readings for a CRS test, which needs 8. If it is a curve, add ⟦--pick kind=curve⟧.");
  }
  Prepared prepared{std::move(test), kind, std::move(steps)};
  list_needs(prepared);
  return prepared;
}

}  // namespace oedo::lab
