#pragma once

#include <gmock/gmock.h>

#include <functional>

#include "lab/reduce.hpp"
#include "models/closed_forms/vertical.hpp"
#include "report/messages/messages.hpp"

// Synthetic tests, from closed forms.
namespace oedo::lab::synthetic {

inline constexpr double height = 0.02;
inline const Series usual_times{0, 6, 15, 30, 60, 120, 240, 480, 900, 1800, 3600, 7200, 14400, 28800, 86400};

/// Wording a note also shows that its message exists, and has the facts that it quotes.
inline std::string code_of(const Note& note) {
  EXPECT_EQ(word(note).empty(), !note);
  return std::string(note.code);
}

inline std::vector<std::string> codes_of(const Notes& notes) {
  std::vector<std::string> codes(notes.size());
  std::transform(notes.begin(), notes.end(), codes.begin(), code_of);
  return codes;
}

/// Strain for a tenfold stress is 0.02 up to 100 kPa, and 0.2 beyond. It is zero at 10 kPa.
inline double clay_strain(double stress) {
  return 0.02 * std::log10(stress / 10) + 0.18 * std::log10(std::max(stress / 100, 1.0));
}

/// The ends of the steps, from 10 kPa.
inline Test curve_test(const Series& stresses, const std::function<double(double)>& strain = clay_strain) {
  Test test{.specimen = {.void_ratio = 1.5, .initial_stress = 10}};
  for (const double stress : stresses) {
    test.readings.row.push_back(test.readings.size() + 2);
    test.readings.stress.push_back(stress);
    test.readings.strain.push_back(strain(stress));
  }
  return test;
}

/// Terzaghi's steps from 10 kPa, each of which has a clock of its own. cv / d² is `rate`.
inline Test incremental_test(const Series& stresses, const Series& end_strains, double rate = 1.0 / 2000) {
  Test test{.specimen = {.height = height,
                         .void_ratio = 1.5,
                         .drainage = Drainage::two_way,
                         .initial_stress = 10,
                         .keeps_its_height = true}};
  Readings& r = test.readings;
  for (std::size_t n = 0; n < stresses.size(); ++n) {
    for (const double time : usual_times) {
      r.row.push_back(r.size() + 2);
      r.step.push_back(static_cast<double>(n));
      r.time.push_back(time);
      r.stress.push_back(stresses[n]);
      const double degree = time > 0 ? closed_form::terzaghi_degree(rate * time) : 0;
      r.displacement.push_back(height * std::lerp(n > 0 ? end_strains[n - 1] : 0, end_strains[n], degree));
    }
  }
  return test;
}

}  // namespace oedo::lab::synthetic
