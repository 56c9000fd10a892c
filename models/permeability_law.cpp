#include "models/permeability_law.hpp"

#include <algorithm>

#include "models/note.hpp"
#include "models/permeability_sample.hpp"

namespace oedo::permeability {
namespace {

constexpr Key at_void_ratio_key{.name = "at_void_ratio",
                                .allowed = positive,
                                .usual = {0.1, 30},
                                .example = "1.5",
                                .meaning = "The void ratio at which `kv` and `kh` hold; the initial one if left out"};
constexpr Key at_stress_key{
    .name = "at_stress",
    .dimension = dimension::stress,
    .allowed = positive,
    .example = "200 kPa",
    .meaning =
        "The effective stress, on first loading at the middle of the layer, at which `cv` and `ch` hold. If left out, "
        "just past the preconsolidation pressure, or the initial stress if there is none"};

class StartingFrom final : public Law {
 public:
  StartingFrom(std::shared_ptr<const Law> law, double void_ratio) : law_(std::move(law)) { start_.fill(void_ratio); }
  [[nodiscard]] Response respond(double /*initial_void_ratio*/, double void_ratio) const override {
    return law_->respond(start_.front(), void_ratio);
  }
  void respond(const Batch& batch) const override {
    for (std::size_t i = 0; i < batch.count; i += start_.size()) {
      law_->respond({std::min(start_.size(), batch.count - i), start_.data(), batch.void_ratio + i,
                     batch.permeability + i, batch.log_slope + i});
    }
  }
  [[nodiscard]] Range void_ratios() const override { return law_->void_ratios(); }

 private:
  std::shared_ptr<const Law> law_;
  std::array<double, 256> start_{};
};

class Scaled final : public Law {
 public:
  Scaled(std::shared_ptr<const Law> law, double factor) : law_(std::move(law)), factor_(factor) {}
  [[nodiscard]] Response respond(double initial_void_ratio, double void_ratio) const override {
    const Response own = law_->respond(initial_void_ratio, void_ratio);
    return {factor_ * own.permeability, own.log_slope};
  }
  void respond(const Batch& batch) const override {
    law_->respond(batch);
    for (std::size_t i = 0; i < batch.count; ++i) batch.permeability[i] *= factor_;
  }
  [[nodiscard]] Range void_ratios() const override { return law_->void_ratios(); }
  [[nodiscard]] std::optional<Coefficients> coefficients() const override {
    const std::optional<Coefficients> own = law_->coefficients();
    return own ? std::optional(Coefficients{factor_ * own->virgin, factor_ * own->recompression}) : std::nullopt;
  }

 private:
  std::shared_ptr<const Law> law_;
  double factor_;
};

}  // namespace

std::shared_ptr<const Law> scaled(std::shared_ptr<const Law> law, double factor) {
  return std::make_shared<const Scaled>(std::move(law), factor);
}

bool holds_at_start(const Parameters& parameters, bool horizontal) {
  if (parameters.has(at_void_ratio_key)) return false;
  if (horizontal && (parameters.has(kh_key) || parameters.has(ch_key))) return parameters.has(kh_key);
  return parameters.has(kv_key);
}

std::shared_ptr<const Law> starting_from(std::shared_ptr<const Law> law, double void_ratio) {
  return std::make_shared<const StartingFrom>(std::move(law), void_ratio);
}

KeyList common_keys() {
  return {&law_key, &kv_key, &kh_key, &at_void_ratio_key, &cv_key, &ch_key, &at_stress_key};
}

Anchor read_anchor(Parameters& parameters, const Context& context, bool varies) {
  const Key& horizontal = given_of(parameters, kh_key, ch_key);
  const Key& key = context.direction == Direction::horizontal && parameters.has(horizontal)
                       ? horizontal
                       : given_of(parameters, kv_key, cv_key);
  const double value = parameters.number(key);
  if (&key == &cv_key || &key == &ch_key) {
    const Stiffness at = context.stiffness(
        parameters.has(at_stress_key) ? std::optional(parameters.number(at_stress_key)) : std::nullopt);
    if (!at.possible)
      parameters.refuse(at_stress_key,
                        "is a stress that this soil cannot reach by loading. Choose one on its compression curve, "
                        "above the initial stress at its middle.");
    if (!at.virgin) parameters.note(at_stress_key, Note::warning("cv-of-recompression"));
    return {value * at.storage, at.void_ratio, 0};
  }
  if (!varies || !parameters.has(at_void_ratio_key)) return {value, 0, 1};
  context.void_ratio.require(parameters, at_void_ratio_key);
  return {value, parameters.number(at_void_ratio_key), 0};
}

}  // namespace oedo::permeability
