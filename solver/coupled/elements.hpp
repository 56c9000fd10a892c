#pragma once

#include <petscmat.h>

#include <memory>
#include <span>

#include "models/solid/biot.hpp"
#include "solver/coupled/layout.hpp"
#include "solver/solve.hpp"

// All that is deal.II's. Volumes and areas are per radian.
namespace oedo::coupled {

/// Gauss's points, three by three, with the radius running fastest.
inline constexpr std::size_t points_across = 3;
inline constexpr std::size_t points_per_cell = points_across * points_across;

struct GaussPoint {
  std::size_t column = 0;
  std::size_t row = 0;
  double radius = 0;
  double depth = 0;
  double volume = 0;
  double height = 0;  ///< That it stands for.
};

/// Taylor and Hood's pair: displacements of degree 2 and pressures of degree 1. A process has the values of the
/// unknowns that its cells touch. Pressures are among them divided by pressure_scale, so that all are lengths of a like
/// size.
class Elements {
 public:
  static std::unique_ptr<Elements> make(const Problem& problem, const SolveOptions& options, const Layout& layout,
                                        double pressure_scale);
  virtual ~Elements() = default;

  /// Sets what the boundaries fix or tie.
  virtual void constrain(std::span<double> values, double vacuum) const = 0;
  virtual void interpolate(std::span<const double> values,
                           const std::function<void(std::size_t point, const solid::Local&)>& take) = 0;
  /// Sets `forces` to the integral of the terms. Gives the water that has left by this process's open boundaries.
  virtual double integrate(std::span<const solid::Balance> balances, Vec forces) = 0;
  virtual Mat integrate_tangent(std::span<const solid::Balance> balances) = 0;
  /// The forces of a stress on the loaded face, as a function of radius.
  virtual void integrate_load(const std::function<double(double radius)>& stress, Vec forces) = 0;
  /// For the rows of the pressures, the lumped integral of a compressibility; zero for the others.
  virtual void integrate_storage(std::span<const double> storage, Vec diagonal) = 0;
  [[nodiscard]] virtual Mat matrix() = 0;

  std::vector<GaussPoint> points;
  std::vector<PetscInt> unknowns;                ///< The number of each value, among those of all processes.
  std::array<std::vector<PetscInt>, 3> owned{};  ///< The outward, downward and pressure unknowns of this process.
  std::size_t total = 0;
};

}  // namespace oedo::coupled
