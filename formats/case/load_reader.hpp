#pragma once

#include "formats/case/section.hpp"

namespace oedo {

/// Reads each [[load]], and what the stages place and dig.
class LoadReader {
 public:
  /// `material` is that of [fill], if there is one.
  LoadReader(Section& root, Problem& problem, std::optional<FillMaterial> material);

  void read_stage(Section& section, Stage& stage);
  /// Once all the stages and the shape of [fill] are read. There is a section for each stage.
  void finish(const std::vector<Section*>& stages);

  /// Whether a load has the weight of [fill].
  [[nodiscard]] bool uses_material() const { return uses_material_; }

 private:
  void read_load(Section& section, const std::optional<FillMaterial>& material);
  void read_submerging(Section& root);
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;
  /// Refuses a name that is no host.
  std::size_t host_of(std::size_t load);
  void put_on_host(std::size_t load);
  void dig_wide(const Section& section, const Stage& stage);
  void dig_pit(const Section& section, std::size_t pit);
  [[nodiscard]] double open_depth(PlanPoint place, double floor) const;
  void place(std::size_t load);
  void check_support(const Section& stage);

  Problem& problem_;
  std::vector<Section> sections_;
  std::vector<double> heights_;  ///< The whole height of each fill; NaN until that of one in a pit is known.
  bool uses_material_ = false;

  // As finish() goes through the stages.
  std::vector<double> amounts_;
  std::vector<bool> is_placed_;
  std::vector<double> floors_when_placed_;
  double fill_ = 0;
  double wide_floor_ = 0;
};

}  // namespace oedo
