#pragma once

#include <vector>

#include "solver/segment.hpp"
#include "solver/totals.hpp"

namespace oedo::column {

/// One mesh of the whole body.
struct Level {
  Cells cells{};
  std::vector<Cells> segments{};
  double weight = 1;        ///< In the extrapolated result.
  double error_weight = 0;  ///< In the estimate of that result's error.
};

/// A chain of cells along the depth or, in free strain, along the radius.
///
/// It normally holds three meshes of the same body end to end, each twice as fine as the last. They take the same time
/// steps, so they differ only by their error in space, which Richardson's extrapolation removes and estimates.
struct Mesh {
  /// With `extrapolate`, a full segment has `cells`, 2 `cells` and 4 `cells` cells; without, there is one level.
  Mesh(const Problem& problem, const InitialState& initial, std::size_t cells, const MeshTarget& target,
       bool extrapolate);

  [[nodiscard]] std::size_t size() const { return volume.size(); }

  bool radial = false;
  bool mirrored = false;  ///< Only the upper half is meshed, because the lower is its mirror image.
  std::vector<Segment> segments;
  std::vector<Level> levels;

  // For each cell. Flows are per unit volume of the body, and a resistance is still to be divided by permeability.
  std::vector<SoilPoints::Place> places;
  Array volume;  ///< As a fraction of the body.
  /// The volume, but less toward a graded end. An error there soon diffuses away, and to chase it would
  /// spend half of all steps on the first instants after a load.
  Array norm_weight;
  Array resistance_before;  ///< From the centre to the face shared with the cell before.
  Array resistance_after;
  Array joined;         ///< 1 if the cell before is a neighbour, and 0 at the start of a level.
  Array outlet;         ///< 1 / resistance to an open face, or zero.
  Array drain;          ///< 1 / resistance to the drain in equal strain. Empty if there is none.
  Array vacuum_outlet;  ///< 1 where a vacuum acts on the outlet, or else 0.
  Array vacuum_loss;    ///< The share of the vacuum that is lost along the drain. Empty if none is.
  Array above_centre;   ///< With wall friction, well resistance or a site: from the centre to the faces [m].
  Array below_centre;

  bool has_well = false;
  bool has_friction = false;
  bool has_site = false;
  bool seeps = false;
  /// As Problem::may_load_from_below(). See Flow::relieve().
  bool has_relief = false;
  double relief_conductance = 0;  ///< For a unit permeability and volume.
  std::size_t law_states = 1;

 private:
  void add_level(const Problem& problem, std::size_t cells, std::size_t refinement);
};

}  // namespace oedo::column
