#include <algorithm>
#include <array>

#include "formats/case/reference.hpp"
#include "text/format.hpp"

namespace oedo {
namespace {

constexpr std::string_view heights =
    "A fill's is `fill` or `level` in a [[stage]], or `height` in its [[load]]; a layer's is `thickness` in its "
    "[[layer]], and a specimen's is "
    "`height` in [specimen].";
constexpr std::string_view heads =
    "A drained [[layer]] takes `head` for the start, and a [[stage]] takes `heads` for a change.";

/// Words that mean different things in different tables, so that the one which has the key may not be the one meant.
constexpr std::array<std::pair<std::string_view, std::string_view>, 15> meanings{{
    {"width",
     "A fill's is `base_width` or `crest_width` in [fill], a [[load]] has a `size` or lies `between` two edges, and a "
     "band drain's is `width` in [drain]."},
    {"height", heights},
    {"thickness", heights},
    {"length",
     "A drain's is `length` in [drain]. A [fill] with a `base_width` is long; for one that ends, use a [[load]] with a "
     "`size`."},
    {"diameter",
     "A round fill takes `base_radius` in [fill], and a [[load]] takes `radius`. `diameter` is a drain's in [drain], "
     "and in [specimen] or [ground] it "
     "is that of the soil."},
    {"stress",
     "A wide load is `stress` in a [[stage]], and a [[load]] gets its pressure by `loads` there. What is borne at the "
     "start is `initial_stress` in [specimen] or [ground]."},
    {"strain", "A stage ends on a strain by until = { strain = ... }. In [drain], `strain` is equal or free."},
    {"unit_weight",
     "A soil's belongs in its [[layer]], and a fill's in [fill] or its [[load]]. That of water is `water_unit_weight` "
     "in [specimen] or "
     "[ground]."},
    {"saturated_unit_weight",
     "A fill's belongs in [fill] or its [[load]]. The `unit_weight` of a [[layer]] is its saturated one."},
    {"water_table", "Its depth at the start belongs in [ground], and a new depth in a [[stage]]."},
    {"head", heads},
    {"heads", heads},
    {"level", "A fill's is `level` in a [[stage]]. Water's is `water_table` in [ground] or a [[stage]]."},
    {"name",
     "The case takes a `title` at the top level, and a [[layer]], [[load]], [[borehole]] or [[line]] takes a `name`."},
    {"drained", "A [[layer]] may be `drained`. Open faces are `drainage` in [specimen] or [ground]."},
}};

}  // namespace

std::string advice_for_misplaced(std::string_view name) {
  const auto word = std::find_if(meanings.begin(), meanings.end(), [&](const auto& one) { return one.first == name; });
  if (word != meanings.end()) return std::string(word->second);
  const std::vector<std::string> homes = tables_with_key(name);
  return homes.empty() ? "" : "It belongs in " + either(homes) + ".";
}

}  // namespace oedo
