#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About laboratory tests and settlement plates.
Messages laboratory_messages() {
  static constexpr auto messages = std::to_array<Message>({
      // Settlement plates and piezometers.
      {"gauge-outlier",
       R"(The reading of "{gauge}" on {time} is {departure} off the line of {is_last|its neighbours|those before it}, and is left out.)",
       "Check it."},
      {"plate-jump",
       R"("{gauge}" jumps {is_down|up|down} by {jump:4} between {from} and {to}, as when a rod is extended or knocked. The jump is removed from all later readings.)",
       "Check the survey book. If the load changed then, give that in the fill."},
      {"trend-too-few-readings", "The method needs {needed} readings since the last lift, and has {readings}."},
      {"trend-no-settlement", "The plate has not gone down since the load last changed."},
      {"trend-later-load", "The method does not allow for the later change of load."},
      {"trend-short-record", "The readings since the last lift span only {span}."},
      {"trend-too-early",
       "Only {degree} of the settlement expected since the last lift has occurred. About {needed} is needed."},
      {"trend-later-half-unbounded", "The later half of the plot gives no end to the settlement."},
      {"trend-curved", "The plot is curved: its later half gives {later_ultimate:4}."},
      {"asaoka-not-slowing", "The slope of the plot is {slope:4}, not below 1: the settlement is not yet slowing."},
      {"asaoka-scatter", "The slope of the plot is not above 0: the readings scatter more than they move."},
      {"hyperbola-not-slowing", "The line of t / s against t does not rise: the settlement is not yet slowing."},
      {"hyperbola-no-fit", "The readings since the last lift follow no hyperbola."},
  });
  return messages;
}

}  // namespace oedo
