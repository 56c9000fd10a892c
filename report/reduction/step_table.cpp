#include "report/reduction/reduction.hpp"

namespace oedo {
namespace {

using report::cv_methods;

struct StepOf {
  const lab::Reduction* test;
  const lab::Step* step;
};

std::string reasons_of(const StepOf& at) {
  Notes reasons;
  const auto add = [&](const lab::Found& found) {
    if (!found && std::ranges::count(reasons, found.reason) == 0) reasons.push_back(found.reason);
  };
  for (const StepValue& value : step_values) add(at.step->*value.member);
  for (const lab::Method* method : at.step->methods()) add(method->cv);
  return join(word(reasons, Severity::note), " ").text;
}

/// Each doubt, after the name of its column.
std::string doubts_of(const StepOf& at) {
  Phrases doubts;
  const auto add = [&](std::string_view name, const lab::Found& found) {
    if (found.doubt) doubts.push_back(word(found.doubt.about(name)));
  };
  for (const StepValue& value : step_values) add(value.name, at.step->*value.member);
  for (std::size_t i = 0; i < cv_methods.size(); ++i)
    add(fmt::format("cv_{}", cv_methods[i].key), at.step->methods()[i]->cv);
  return join(doubts, " ").text;
}

}  // namespace

Table load_steps(const Reductions& tests) {
  std::vector<StepOf> steps;
  for (const lab::Reduction& test : tests) {
    for (const lab::Step& step : test.steps) steps.push_back({&test, &step});
  }
  TableOf add("steps", std::move(steps), 7);
  add.numbers("test", [first = tests.data()](const StepOf& at) { return at.test - first + 1; });
  add.text("name", [](const StepOf& at) { return at.test->name; });
  add.numbers("step", [](const StepOf& at) { return at.step - at.test->steps.data() + 1; });
  for (const StepValue& value : step_values)
    add.numbers(std::string(value.name), [value](const StepOf& at) { return (at.step->*value.member).value; });
  for (std::size_t i = 0; i < cv_methods.size(); ++i) {
    add.numbers(fmt::format("cv_{}_m2_per_s", cv_methods[i].key),
                [i](const StepOf& at) { return at.step->methods()[i]->cv.value; });
  }
  add.text("note", reasons_of);
  add.text("k_method",
           [](const StepOf& at) { return at.step->permeability ? cv_methods[at.step->permeability_method].key : ""; });
  add.numbers("flooding_strain", [](const StepOf& at) { return at.step->flooding.value; });
  add.text("doubt", doubts_of);
  return std::move(add.table);
}

}  // namespace oedo
