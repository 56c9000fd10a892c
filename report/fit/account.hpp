#pragma once

#include "report/fit/findings.hpp"

namespace oedo {

inline constexpr std::array<const char*, studies::channel::count> channel_names{"strain", "stress", "pore_pressure"};

/// What is said of one fit.
class FitReport {
 public:
  FitReport(const studies::Fitted& fitted, Findings& findings)
      : fitted_(fitted),
        fit_(fitted.fit),
        parameters_(fitted_.calibration.parameters),
        label_(fitted.hypothesis.empty() ? "" : "Hypothesis " + fitted.hypothesis),
        findings_(findings) {}

  /// Adds its tables and notes, and returns its part of the summary.
  Json tell();
  Json tell_test(std::size_t test);
  [[nodiscard]] double misfit(std::size_t test, std::size_t which, bool fitted) const;

 private:
  void add(const Note& note) { findings_.notes.push_back(note.about(label_)); }
  [[nodiscard]] std::string labelled() const { return label_.empty() ? "" : label_ + ": "; }
  void judge_values();
  void tell_values(Json& json);
  void tell_correlations(Json& json);

  const studies::Fitted& fitted_;
  const studies::Fit& fit_;
  const std::vector<studies::Parameter>& parameters_;
  std::string label_;
  Findings& findings_;
};

}  // namespace oedo
