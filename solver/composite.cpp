#include "solver/composite.hpp"

namespace oedo {

Composite::Composite(std::vector<std::unique_ptr<Discretisation>> members) : members_(std::move(members)) {
  for (const auto& one : members_) starts_.push_back(starts_.back() + one->initial_state().size());
}

Array Composite::initial_state() const {
  Array state;
  for (const auto& one : members_) {
    const Array own = one->initial_state();
    state.insert(state.end(), own.begin(), own.end());
  }
  return state;
}

void Composite::begin_stage(ConstValues state, const Stage& stage) {
  for (std::size_t i = 0; i < count(); ++i) member(i).begin_stage(part(state, i), stage);
}

ImplicitStep Composite::part(ImplicitStep step, std::size_t which) const {
  step.base = part(step.base, which);
  step.previous = part(step.previous, which);
  return step;
}

}  // namespace oedo
