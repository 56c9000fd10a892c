#pragma once

#include "solver/column/column.hpp"
#include "solver/composite.hpp"

namespace oedo::column {

/// The column on the centre line, and one at each of the problem's offsets. No water passes between them. They share
/// their steps, and the thickness of fill that the centre line needs.
class Trough final : public Composite {
 public:
  Trough(const Problem& problem, std::size_t cells, const MeshTarget& target, bool extrapolate)
      : problem_(problem), places_(problem) {
    add(std::make_unique<Column>(problem, cells, target, extrapolate, 0));
    for (const double offset : problem.offsets)
      add(std::make_unique<Column>(problem, cells, target, extrapolate, offset));
  }

  bool solve(const ImplicitStep& step, Values state, Effort& effort) override {
    if (!first().solve(part(step, 0), part(state, 0), effort)) return false;
    const double fill = column(0).fill(part(state, 0));
    for (std::size_t i = 1; i < count(); ++i) {
      ImplicitStep own = part(step, i);
      own.fill = fill;
      // Drains and a vacuum reach only as far as the toe.
      if (problem_.offsets[i - 1] > problem_.fill->footprint.half_width) {
        own.vacuum = 0;
        own.drain_works = false;
      }
      if (!member(i).solve(own, part(state, i), effort)) return false;
    }
    return true;
  }

  [[nodiscard]] double norm(ConstValues change, const Accuracy& accuracy) const override {
    return largest([&](std::size_t i) { return member(i).norm(part(change, i), accuracy); });
  }
  [[nodiscard]] double missed_peak(const ImplicitStep& step, ConstValues state) const override {
    return largest([&](std::size_t i) { return member(i).missed_peak(part(step, i), part(state, i)); });
  }

  void read(ConstValues state, Values readings) const override {
    first().read(part(state, 0), readings);
    for (std::size_t i = 1; i < count(); ++i) {
      const Readings own = read_one(state, i);
      readings[places_.verticals + 2 * (i - 1)] = own[reading::strain];
      readings[places_.verticals + 2 * (i - 1) + 1] = own[reading::strain_error];
      for (const std::size_t margin : margin_places) readings[margin] = std::min(readings[margin], own[margin]);
    }
  }

  [[nodiscard]] std::size_t critical_layer(ConstValues state, std::size_t margin) const override {
    std::size_t worst = 0;
    for (std::size_t i = 1; i < count(); ++i) {
      if (read_one(state, i)[margin] < read_one(state, worst)[margin]) worst = i;
    }
    return member(worst).critical_layer(part(state, worst), margin);
  }

 private:
  using Readings = std::array<double, reading::first_probe>;

  [[nodiscard]] const Column& column(std::size_t which) const { return static_cast<const Column&>(member(which)); }

  [[nodiscard]] Readings read_one(ConstValues state, std::size_t which) const {
    Readings readings{};
    column(which).read_totals(part(state, which), readings);
    return readings;
  }

  template <class Measure>
  [[nodiscard]] double largest(Measure measure) const {
    double found = 0;
    for (std::size_t i = 0; i < count(); ++i) found = std::max(found, measure(i));
    return found;
  }

  const Problem& problem_;
  ReadingPlaces places_;
};

}  // namespace oedo::column
