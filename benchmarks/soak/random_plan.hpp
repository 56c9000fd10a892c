#pragma once

#include <string>
#include <vector>

#include "studies/sampling.hpp"

namespace oedo::soak {

/// The parts of a random site that place things in plan. Its random numbers are its own, so that the rest of the site
/// is drawn alike with it and without it. The functions are called in this order.
class RandomPlan : studies::Random {
 public:
  explicit RandomPlan(std::uint64_t seed) : Random(seed), has_boreholes_(chance(0.35)) {}

  std::string ground_keys();
  /// The key of a layer's thickness, unless boreholes give that.
  std::string layer_keys(double thickness);
  std::string drain_keys();
  /// The boreholes, the loads, and perhaps a first stage that digs.
  std::string tables();
  /// Places or changes some loads. The last stage places all that are left.
  std::string stage_keys(bool is_last);
  std::string output_keys();
  std::string lines();

 private:
  struct Item {
    std::string name;
    bool is_fill = false;
    bool is_placed = false;
  };

  std::string place(double reach);
  std::string shape(double width, bool takes_polygon);
  std::string section(double height);
  std::string load();
  std::string boreholes();
  std::string digging();

  bool has_boreholes_;
  bool by_rule_ = false;
  std::vector<double> thicknesses_;
  double depth_ = 0;
  std::vector<Item> loads_;
};

}  // namespace oedo::soak
