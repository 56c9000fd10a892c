#pragma once

#include "report/calculation/sheet.hpp"

namespace oedo::report {

/// Each step of the classical calculation, with its formula and every number that enters it.
class Working {
 public:
  explicit Working(const Run& run)
      : run_(run), problem_(run.input.problem), sheet_(run.sheet.value()), hand_(sheet_.hand) {}

  [[nodiscard]] std::vector<SheetSection> sections() const;

 private:
  using Zone = studies::Zone;

  template <class Test>
  [[nodiscard]] bool any_zone(const Test& test) const {
    return std::ranges::any_of(hand_.zones, test);
  }
  [[nodiscard]] std::string name(const Zone& zone) const;
  [[nodiscard]] SheetSection inputs() const;

  [[nodiscard]] Phrase spread_formula() const;
  [[nodiscard]] Phrase loads_text(const studies::LoadState& state) const;
  [[nodiscard]] Phrase fill_text(const studies::LoadState& load) const;
  [[nodiscard]] SheetSection loads() const;

  [[nodiscard]] SheetTable sublayer_table(std::size_t which) const;
  [[nodiscard]] SheetSection primary() const;

  void add_drain(SheetSection& section) const;
  [[nodiscard]] SheetSection rate() const;
  [[nodiscard]] SheetSection secondary() const;
  [[nodiscard]] std::vector<double> worked_dates() const;
  [[nodiscard]] SheetSection dates() const;

  const Run& run_;
  const Problem& problem_;
  const studies::CalculationSheet& sheet_;
  const studies::HandCalculation& hand_;
};

}  // namespace oedo::report
