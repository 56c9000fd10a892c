#include "solver/loading/loading.hpp"

#include <algorithm>
#include <cmath>

#include "models/influence.hpp"

namespace oedo {

Loading::Loading(const Problem& problem)
    : problem_(&problem),
      start_water_(problem),
      end_water_(problem),
      loads_(problem.loads.size() + 1),
      overlap_(std::make_shared<std::optional<FillOverlap>>()) {
  for (std::size_t i = 0; i < loads_.size(); ++i) {
    const Footprint& footprint = footprint_of(problem, i);
    loads_[i].thickness_here = footprint.thickness_at(problem.position);
    if (loads_[i].thickness_here > 0)
      loads_[i].share_here = share_of_pressure(footprint, 0, problem.position, same_place);
  }
  const auto place = [&](std::size_t load) {
    if (is_fill(problem, load) && std::ranges::count(fills_, load) == 0) fills_.push_back(load);
  };
  for (std::size_t i = 0; i < problem.loads.size(); ++i) {
    const Load& load = problem.loads[i];
    loads_[i].start = loads_[i].end = load.existing;
    loads_[i].stack.begin_lift(0, loads_[i].material = load.material);
    if (load.existing > 0) place(i);
  }
  for (const Stage& stage : problem.stages) {
    if (stage.lift) place(fill_index(problem));
    for (const Placement& placement : stage.loads) place(placement.load);
  }
}

void Loading::begin_stage(const Stage& stage, double last_fraction, double fill, double settlement) {
  const Problem& problem = *problem_;
  // A stage may have ended within its ramp. What it had begun to dig is then finished at once.
  if (stage_ != nullptr) start_water_.move_toward(end_water_, last_fraction);
  stage_ = &stage;
  end_water_ = start_water_.after(problem, stage);
  for (std::size_t i = 0; i < problem.loads.size(); ++i) {
    const bool is_pit = problem.loads[i].kind == Load::Kind::pit;
    loads_[i].start = loads_[i].end = std::lerp(loads_[i].start, loads_[i].end, is_pit ? 1 : last_fraction);
  }
  wide_floor_ = {wide_floor_[1], stage.excavation.value_or(wide_floor_[1])};
  floor_ = std::max(floor_, wide_floor_[1]);
  for (const auto& [load, amount] : stage.loads) {
    loads_[load].end = amount;
    if (loads_[load].thickness_here > 0) floor_ = std::max(floor_, problem.loads[load].floor);
  }
  Progress& own = loads_.back();
  own.start = own.end = fill;
  start_crest_ = fill - settlement - wide_floor_[1];
  if (!stage.lift) return;
  own.end = stage.lift->height;
  own.stack.begin_lift(fill, own.material = stage.lift->material);
}

FillStack::Height Loading::fill_thickness(const Moment& moment) const {
  const Progress& own = loads_.back();
  if (moment.fill) return {*moment.fill};
  if (stage_ == nullptr || !stage_->lift || !stage_->lift->to_level)
    return {std::lerp(own.start, own.end, moment.ramp_fraction)};
  if (stage_->lift->thickness) return {std::max(stage_->lift->thickness(moment.time), 0.0)};
  const double needed = std::lerp(start_crest_, own.end, moment.ramp_fraction) + moment.settlement + wide_floor_[1];
  return needed > 0 ? FillStack::Height{needed, 1} : FillStack::Height{};
}

/// Fill goes down by the settlement, and what passes below the water table is buoyant.
void Loading::add_fills(const Moment& moment, Burden& burden) {
  const Problem& problem = *problem_;
  placed_.clear();
  std::size_t in_place = 0;
  bool is_any_wet = false;
  for (const std::size_t load : fills_) {
    const Progress& own = loads_[load];
    const bool is_the_fill = load == fill_index(problem);
    const FillStack::Height top =
        is_the_fill ? fill_thickness(moment) : FillStack::Height{std::lerp(own.start, own.end, moment.ramp_fraction)};
    if (is_the_fill) burden.fill = top.value;
    const double depth = is_the_fill ? burden.wide_floor : problem.loads[load].depth;
    own.stack.find_borders(top, {depth - burden.water, -burden.water_by_settlement}, problem.water_unit_weight,
                           borders_);
    for (const auto& [height, drop, by_settlement] : borders_)
      burden.parts.push_back({load, depth, height, drop, by_settlement});
    const auto [dry, wet] = own.material;
    placed_.push_back({top.value, depth, dry - wet + problem.water_unit_weight});
    in_place += top.value > 0 ? 1 : 0;
    is_any_wet = is_any_wet || depth > burden.water;
  }
  if (in_place < 2 || !is_any_wet) return;
  if (!*overlap_) overlap_->emplace(problem, fills_);
  (*overlap_)->find_rings(placed_, burden);
}

void Loading::find(const Moment& moment, Burden& burden) {
  const Problem& problem = *problem_;
  burden.parts.clear();
  burden.digs.clear();
  burden.rings.clear();
  burden.water_by_settlement = problem.submerging ? -1 : 0;
  burden.water = std::lerp(start_water_.table, end_water_.table, moment.ramp_fraction) +
                 burden.water_by_settlement * moment.settlement;
  burden.wide_floor = wide_floor_[1];
  burden.floor = floor_;
  burden.fill = 0;
  add_fills(moment, burden);

  const auto [before, after] = wide_floor_;
  if (before > 0) burden.digs.push_back({excavation_index(problem), 0, before, 1});
  if (after > before) burden.digs.push_back({excavation_index(problem), before, after, moment.ramp_fraction});
  for (std::size_t i = 0; i < problem.loads.size(); ++i) {
    const Load& load = problem.loads[i];
    const double amount = std::lerp(loads_[i].start, loads_[i].end, moment.ramp_fraction);
    if (amount == 0) continue;
    if (load.kind == Load::Kind::pit) burden.digs.push_back({i, load.depth, load.floor, amount});
    if (load.kind == Load::Kind::pressure) burden.parts.push_back({i, load.depth, 1, amount});
  }
  burden.weight = burden.rings.empty() ? 0 : burden.rings.front().pressure;
  for (const Burden::Part& part : burden.parts)
    burden.weight +=
        loads_[part.load].share_here * part.weight * std::min(part.height, loads_[part.load].thickness_here);
}

Burden Loading::at(const Moment& moment) {
  Burden burden;
  find(moment, burden);
  return burden;
}

double pit_floor_at(const Problem& problem, PlanPoint position) {
  double floor = 0;
  for (const Load& load : problem.loads) {
    if (load.floor > floor && load.footprint.covers(position)) floor = load.floor;
  }
  return floor;
}

double final_floor(const Problem& problem) {
  double floor = 0;
  for (const Stage& stage : problem.stages) floor = stage.excavation.value_or(floor);
  return std::max(floor, pit_floor_at(problem, problem.position));
}

}  // namespace oedo
