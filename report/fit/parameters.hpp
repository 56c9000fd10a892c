#pragma once

#include "report/quantities.hpp"
#include "studies/fit/groups.hpp"

// A fit's parameters by the names that an engineer knows.
namespace oedo {

/// With its unit, or a dash.
Phrase show_value(double value, const studies::Parameter& parameter, int digits = 4);

/// What is wrong with a value, in a few words; nothing if it is determined.
std::string_view status_words(const studies::Fitted& fitted, std::size_t parameter);
/// Most loads go on too fast for the readings to time them, and most pistons have no slack. Neither is a fault.
bool is_unseen_handling(const studies::Fitted& fitted, std::size_t parameter);

struct ShownParameter {
  std::string name;    ///< Such as "Compression index Cc".
  std::string symbol;  ///< Only of the soil's main parameters.
  UnitPair unit;
  Phrase value;
  Phrase interval;
  std::string remark;
};
std::vector<ShownParameter> shown_parameters(const studies::Fitted& fitted);

}  // namespace oedo
