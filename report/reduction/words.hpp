#pragma once

#include <array>

#include "lab/reduction.hpp"
#include "report/messages/messages.hpp"
#include "report/quantities.hpp"

// How a reduction's methods and values are written for people.
namespace oedo::report {

struct MethodName {
  std::string_view key;  ///< In files.
  std::string_view words;
};
inline constexpr std::array<MethodName, lab::cv_method::count> cv_methods{{{"root_time", "Root time"},
                                                                           {"log_time", "Log time"},
                                                                           {"hyperbola", "Hyperbola"},
                                                                           {"zeevaert", "Zeevaert"},
                                                                           {"rajasekhar", "Rajasekhar"}}};
inline constexpr std::array<MethodName, lab::yield_method::count> yield_methods{
    {{"casagrande", "Casagrande"},
     {"pacheco_silva", "Pacheco Silva"},
     {"butterfield", "Butterfield"},
     {"onitsuka", "Onitsuka"},
     {"becker", "Becker"},
     {"janbu", "Janbu"},
     {"pore_pressure_ratio", "Pore-pressure ratio"}}};

inline constexpr UnitPair in_minutes{DisplayUnit{"min", minute}};

inline bool is_radial(const lab::Reduction& test) {
  return test.specimen.drainage == lab::Drainage::radial;
}

/// Empty if it is not known.
inline std::string_view name_of_quality(lab::Quality quality) {
  return std::array{"", "very good", "good", "poor", "very poor"}.at(static_cast<std::size_t>(quality));
}

/// Before one of the assumptions of a test.
inline std::string_view prefix_of(const Note& note) {
  return note.severity == Severity::note ? "Assumed: " : "Warning: ";
}

/// With its last zeros, as in 0.250, so that a column is even. A dash if it is not finite.
std::string significant(double value, int digits = 3);
/// For a table, in which a value in doubt has a question mark.
Phrase cell(const lab::Found& found, const UnitPair& unit = unit::none, int digits = 3);
/// Such as "40.0 to 80.0".
Phrase stress_range(const Range& stresses);
/// A Cα in which what no gauge could show is zero.
lab::Found visible_creep(lab::Found calpha);
/// Such as "t90 = 12.0 min (in doubt)".
Phrase stated(std::string_view name, const lab::Found& found, const UnitPair& unit = unit::none, int digits = 3);

}  // namespace oedo::report
