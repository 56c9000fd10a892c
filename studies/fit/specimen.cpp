#include "studies/fit/specimen.hpp"

#include "lab/fitting.hpp"
#include "studies/workers.hpp"

namespace oedo::studies {
namespace {

/// A lab::Drainage, or the next number if it is to the rim.
int drainage_of(const lab::Specimen& specimen) {
  return specimen.drains_at_rim ? 3 : static_cast<int>(specimen.drainage.value());
}

/// What the file and the options say, and what follows from its columns.
lab::Specimen stated_specimen(const lab::Test& test, const lab::Choices& choices) {
  lab::Specimen specimen = test.specimen;
  if (specimen.drain_diameter) specimen.drainage = lab::Drainage::radial;
  try {
    const lab::Specimen found = lab::prepare(test, choices).test.specimen;
    specimen.height = found.height;
    specimen.void_ratio = found.void_ratio;
  } catch (const lab::BadReadings&) {
    // It may need a size from the case. Any other fault comes up again.
  }
  return specimen;
}

void check_agreement(const lab::Specimen& own, const lab::Specimen& given) {
  for (const Size& size : sizes) {
    const std::optional<double> a = own.*size.member;
    const std::optional<double> b = given.*size.member;
    if (!a || !b || std::abs(*a / *b - 1) < same_size) continue;
    const bool is_length = !size.dimension.unit.empty();
    const Measure measure = is_length ? Measure::length : Measure::number;
    throw Unsuitable(Note::error("size-disagrees", {{"key", size.key},
                                                    {"data", *a, measure},
                                                    {"case", *b, measure},
                                                    {"value", *a * (is_length ? 1000 : 1)},
                                                    {"is_length", is_length}}));
  }
  if (own.drainage && drainage_of(own) != drainage_of(given))
    throw Unsuitable(Note::error("drainage-disagrees", {{"data", drainage_of(own)}, {"case", drainage_of(given)}}));
}

double stress_scatter(const lab::Prepared& prepared) {
  const lab::Readings& r = prepared.test.readings;
  return prepared.kind == lab::Kind::curve ? 0 : 3 * lab::noise(r.time, r.stress);
}

}  // namespace

lab::Specimen specimen_of(const GivenCase& input) {
  const Problem& problem = input.problem;
  lab::Specimen specimen{.drainage =
                             problem.drainage == Drainage::both ? lab::Drainage::two_way : lab::Drainage::one_way};
  if (problem.drain) specimen.drainage = lab::Drainage::radial;
  specimen.drains_at_rim = problem.drain && problem.drain->cell.drains_at_rim();
  for (const Size& size : sizes) {
    const auto found = input.numbers.find(std::string(size.key));
    if (found != input.numbers.end()) specimen.*size.member = found->second.value;
  }
  return specimen;
}

lab::Prepared prepare_for_case(lab::Test test, const GivenCase& input, bool must_agree, const lab::Choices& choices) {
  if (test.specimen.compliance && input.problem.compliance > 0)
    throw Unsuitable(Note::error("compliance-counted-twice"));
  const lab::Specimen given = specimen_of(input);
  lab::Specimen& specimen = test.specimen = stated_specimen(test, choices);
  if (must_agree) check_agreement(specimen, given);
  if (!specimen.drainage) {
    specimen.drainage = given.drainage;
    specimen.drains_at_rim = given.drains_at_rim;
    test.assumptions.push_back(Note::info("drainage-from-case", {{"case", drainage_of(given)}}));
  }
  const lab::Drainage drainage = *specimen.drainage;
  for (const Size& size : sizes) {
    if (!(specimen.*size.member)) specimen.*size.member = given.*size.member;
  }
  if (drainage != lab::Drainage::radial || specimen.drains_at_rim) specimen.drain_diameter.reset();
  // A reduction knows no band drain, and a replay needs only the case to know it.
  if (input.problem.drain && !specimen.drain_diameter && !specimen.drains_at_rim)
    specimen.drainage = lab::Drainage::one_way;
  const std::optional<double> stated_stress = specimen.initial_stress;
  if (!stated_stress) specimen.initial_stress = input.problem.initial_stress;

  lab::Prepared prepared = lab::prepare(std::move(test), choices);
  prepared.test.specimen.drainage = drainage;
  prepared.test.specimen.initial_stress = stated_stress;
  return prepared;
}

std::optional<double> initial_stress_of(lab::Prepared& prepared, std::optional<double> of_case) {
  lab::Test& test = prepared.test;
  const lab::Series& stress = test.readings.stress;
  const double scatter = stress_scatter(prepared);
  const bool opens_at_rest = prepared.kind == lab::Kind::incremental
                                 ? prepared.steps.front().first > 0
                                 : prepared.kind == lab::Kind::crs || !lab::starts_with_a_step(test.readings);
  const double own = test.specimen.initial_stress.value_or(opens_at_rest && stress[0] > scatter ? stress[0] : 0);
  if (own == 0 || (of_case && std::abs(own - *of_case) <= scatter + 1e-3 * own)) return of_case;
  if (of_case)
    test.assumptions.push_back(
        Note::info("initial-stress-from-test", {{"test", own, Measure::stress}, {"case", *of_case, Measure::stress}}));
  return own;
}

double assume_initial_stress(lab::Prepared& prepared) {
  if (prepared.steps.size() == 1) throw lab::BadReadings(Note::error("one-step-needs-initial-stress"));
  const lab::Series& stress = prepared.test.readings.stress;
  const double scatter = stress_scatter(prepared);
  const auto first = std::ranges::find_if(stress, [&](double value) { return value > scatter; });
  if (first == stress.end()) throw lab::BadReadings(Note::error("test-has-no-load"));
  const double assumed = prepared.kind == lab::Kind::crs ? *first : *first / 10;
  prepared.test.assumptions.push_back(Note::info("fit-initial-stress-assumed", {{"stress", assumed, Measure::stress}}));
  return assumed;
}

}  // namespace oedo::studies
