#pragma once

#include "report/fit/findings.hpp"

namespace oedo {

inline constexpr std::array<const char*, studies::channel::count> channel_names{"strain", "stress", "pore_pressure"};

/// What is said of one fit.
class Teller {
 public:
  Teller(const studies::Fitted& fitted, std::string label, Findings& findings)
      : fitted_(fitted),
        fit_(fitted.fit),
        parameters_(fitted_.calibration.parameters),
        label_(std::move(label)),
        findings_(findings) {}

  /// Adds its tables and warnings, and returns its part of the summary.
  Json tell();
  Json tell_test(std::size_t test);
  [[nodiscard]] double misfit(std::size_t test, std::size_t which, bool fitted) const;

 private:
  void warn(std::string text);
  void judge(std::size_t j);
  void tell_values(Json& json);
  void tell_correlations(Json& json);

  const studies::Fitted& fitted_;
  const studies::Fit& fit_;
  const std::vector<studies::Parameter>& parameters_;
  std::string label_;
  Findings& findings_;
};

}  // namespace oedo
