#include "solver/coupled/elements.hpp"

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_cartesian.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/petsc_sparse_matrix.h>
#include <deal.II/lac/petsc_vector.h>
#include <deal.II/lac/sparsity_tools.h>

#include "solver/axisymmetric/parallel.hpp"
#include "solver/axisymmetric/petsc.hpp"
#include "solver/groundwater.hpp"

namespace oedo::coupled {
namespace {

using axisymmetric::communicator;
using Index = dealii::types::global_dof_index;
namespace local = solid::local;

enum Field : unsigned { outward, downward, pressure };
enum Face : unsigned { inner, rim, top, base };
constexpr unsigned shapes = 22;

/// What a shape function of each field gives at a point: its value and its slopes by r and z, in these places.
constexpr std::array<std::array<std::size_t, 3>, 3> places{
    {{local::outward_over_r, local::outward_by_r, local::outward_by_z},
     {local::downward, local::downward_by_r, local::downward_by_z},
     {local::pressure, local::pressure_by_r, local::pressure_by_z}}};

class TaylorHood final : public Elements {
 public:
  TaylorHood(const Problem& problem, const SolveOptions& options, const Layout& layout, double pressure_scale)
      : problem_(problem), layout_(layout), loaded_(options.loads_rim ? rim : top), pressure_scale_(pressure_scale) {
    make_mesh();
    handler_.distribute_dofs(element_);
    total = handler_.n_dofs();
    dealii::DoFTools::extract_locally_relevant_dofs(handler_, relevant_);
    for (unsigned i = 0; i < shapes; ++i) fields_[i] = element_.system_to_component_index(i).first;
    find_cells();
    make_constraints();
    for (const Index index : relevant_) unknowns.push_back(static_cast<PetscInt>(index));
    for (Cell& cell : cells_) prepare(cell);
    for (std::vector<PetscInt>& list : owned) {
      std::sort(list.begin(), list.end());
      list.erase(std::unique(list.begin(), list.end()), list.end());
    }
    make_matrix();
  }

  void constrain(std::span<double> values, double vacuum) const override {
    for (const auto& [index, has_vacuum] : open_) values[place_of(index)] = has_vacuum ? -vacuum / pressure_scale_ : 0;
    for (const Index index : tied_) values[place_of(index)] = values[place_of(cap_)];
  }

  void interpolate(std::span<const double> values,
                   const std::function<void(std::size_t, const solid::Local&)>& take) override {
    each_point([&](const Cell& cell, std::size_t point, const Shapes& shape) {
      solid::Local here{};
      for (unsigned i = 0; i < shapes; ++i) {
        for (std::size_t k = 0; k < 3; ++k) here[places[fields_[i]][k]] += shape[i][k] * values[cell.places[i]];
      }
      take(point, here);
    });
  }

  double integrate(std::span<const solid::Balance> balances, Vec forces) override {
    double expelled = 0;
    each_point(
        [&](const Cell& /*cell*/, std::size_t point, const Shapes& shape) {
          for (unsigned i = 0; i < shapes; ++i)
            of_cell_[i] += points[point].volume * dot(balances[point].terms, shape, i);
        },
        [&](const Cell& cell) {
          for (unsigned i = 0; i < shapes; ++i) expelled -= cell.is_open[i] ? of_cell_[i] / pressure_scale_ : 0;
          add_vector(cell);
        });
    take_vector(forces);
    return expelled;
  }

  Mat integrate_tangent(std::span<const solid::Balance> balances) override {
    dealii::FullMatrix<double> block(shapes, shapes);
    matrix_ = 0;
    each_point(
        [&](const Cell& /*cell*/, std::size_t point, const Shapes& shape) {
          for (unsigned j = 0; j < shapes; ++j) {
            solid::Local change;
            for (std::size_t k = 0; k < change.size(); ++k)
              change[k] = points[point].volume * dot(balances[point].tangent[k], shape, j);
            for (unsigned i = 0; i < shapes; ++i) block(i, j) += dot(change, shape, i);
          }
        },
        [&](const Cell& cell) {
          constraints_.distribute_local_to_global(block, cell.indices, matrix_);
          block = 0;
        });
    matrix_.compress(dealii::VectorOperation::add);
    return matrix_;
  }

  void integrate_load(const std::function<double(double)>& stress, Vec forces) override {
    for (const Cell& cell : cells_) {
      if (!cell.at->at_boundary(loaded_)) continue;
      face_values_.reinit(cell.at, loaded_);
      for (const unsigned q : face_values_.quadrature_point_indices()) {
        const double radius = face_values_.quadrature_point(q)[0];
        const double force = (loaded_ == top ? 1 : -1) * stress(radius) * radius * face_values_.JxW(q);
        for (unsigned i = 0; i < shapes; ++i)
          of_cell_[i] +=
              fields_[i] == (loaded_ == top ? downward : outward) ? force * face_values_.shape_value(i, q) : 0;
      }
      add_vector(cell);
    }
    take_vector(forces);
  }

  void integrate_storage(std::span<const double> storage, Vec diagonal) override {
    each_point(
        [&](const Cell& /*cell*/, std::size_t point, const Shapes& shape) {
          for (unsigned i = 0; i < shapes; ++i)
            of_cell_[i] +=
                fields_[i] == pressure ? points[point].volume * storage[point] * pressure_scale_ * shape[i][0] : 0;
        },
        [&](const Cell& cell) { add_vector(cell); });
    take_vector(diagonal);
  }

  [[nodiscard]] Mat matrix() override { return matrix_; }

 private:
  using Shapes = std::array<std::array<double, 3>, shapes>;
  struct Cell {
    dealii::DoFHandler<2>::active_cell_iterator at;
    std::size_t column;
    std::size_t row;
    std::vector<Index> indices = std::vector<Index>(shapes);
    std::array<std::size_t, shapes> places{};
    std::array<bool, shapes> is_open{};
  };

  [[nodiscard]] std::size_t place_of(Index index) const { return relevant_.index_within_set(index); }

  [[nodiscard]] double dot(const solid::Local& terms, const Shapes& shape, unsigned i) const {
    const std::array<std::size_t, 3>& own = places[fields_[i]];
    return terms[own[0]] * shape[i][0] + terms[own[1]] * shape[i][1] + terms[own[2]] * shape[i][2];
  }

  template <class AtPoint, class AfterCell = void (*)(const Cell&)>
  void each_point(
      AtPoint at_point, AfterCell after_cell = [](const Cell& /*cell*/) {}) {
    std::size_t point = 0;
    for (const Cell& cell : cells_) {
      values_.reinit(cell.at);
      for (unsigned q = 0; q < points_per_cell; ++q, ++point) {
        Shapes shape;
        for (unsigned i = 0; i < shapes; ++i) {
          const double scale = fields_[i] == pressure ? pressure_scale_ : 1;
          const dealii::Tensor<1, 2>& slope = values_.shape_grad(i, q);
          shape[i] = {values_.shape_value(i, q) * (fields_[i] == outward ? 1 / points[point].radius : scale),
                      scale * slope[0], scale * slope[1]};
        }
        at_point(cell, point, shape);
      }
      after_cell(cell);
    }
  }

  void add_vector(const Cell& cell) {
    constraints_.distribute_local_to_global(of_cell_, cell.indices, vector_);
    of_cell_ = 0;
  }

  void take_vector(Vec into) {
    vector_.compress(dealii::VectorOperation::add);
    axisymmetric::check(VecCopy(vector_, into));
    vector_ = 0;
  }

  void make_mesh() {
    std::vector<std::vector<double>> sizes(2);
    for (std::size_t i = 0; i < layout_.radii.cells(); ++i) sizes[0].push_back(layout_.radii.size(i));
    for (std::size_t i = 0; i < layout_.depths.cells(); ++i) sizes[1].push_back(layout_.depths.size(i));
    dealii::GridGenerator::subdivided_hyper_rectangle(
        triangulation_, sizes, dealii::Point<2>(layout_.radii.edges.front(), 0),
        dealii::Point<2>(layout_.radii.edges.back(), layout_.depths.edges.back()));
  }

  void find_cells() {
    for (const auto& at : handler_.active_cell_iterators()) {
      if (at->is_artificial()) continue;
      Cell cell{at, layout_.radii.cell_at(at->center()[0]), layout_.depths.cell_at(at->center()[1])};
      at->get_dof_indices(cell.indices);
      for (unsigned i = 0; i < shapes; ++i) find_conditions(cell, i);
      if (at->is_locally_owned()) cells_.push_back(std::move(cell));
    }
  }

  /// A border that is not rough is smooth. The drain is a stiff core.
  void find_conditions(const Cell& cell, unsigned shape) {
    const auto on = [&](Face face) { return cell.at->at_boundary(face) && element_.has_support_on_face(shape, face); };
    const Index index = cell.indices[shape];
    const Faces& faces = problem_.faces;
    if (fields_[shape] == outward) {
      if (on(inner) || (on(rim) && loaded_ != rim) || (on(top) && faces.rough_top) || (on(base) && faces.rough_base))
        fixed_.insert(index);
    } else if (fields_[shape] == downward) {
      if (on(base) || (on(top) && loaded_ != top)) fixed_.insert(index);
      if (on(top) && loaded_ == top && faces.rigid_top) tied_.insert(index);
    } else {
      const Segment& level = layout_.depths.of_cell[cell.row];
      const bool at_drain = problem_.drain && level.has_drain && on(problem_.drain->cell.drains_at_rim() ? rim : inner);
      const bool has_vacuum = at_drain || (on(top) && problem_.top_drains()) || level.layer < blanket_layers(problem_);
      if (has_vacuum || (on(base) && problem_.bottom_drains()) || problem_.layers[level.layer].drained)
        open_[index] = open_[index] || has_vacuum;
    }
  }

  /// A rigid cap is the first of the top's downward unknowns, to which the others are tied.
  void make_constraints() {
    const double first = axisymmetric::combined(tied_.empty() ? infinity : *tied_.begin(), MPI_MIN);
    if (std::isfinite(first)) {
      cap_ = static_cast<Index>(first);
      tied_.erase(cap_);
      relevant_.add_index(cap_);
      relevant_.compress();
    }
    constraints_.reinit(relevant_);
    for (const Index index : fixed_) constraints_.add_line(index);
    for (const auto& entry : open_) constraints_.add_line(entry.first);
    for (const Index index : tied_) {
      constraints_.add_line(index);
      constraints_.add_entry(index, cap_, 1);
    }
    constraints_.close();
  }

  void prepare(Cell& cell) {
    for (unsigned i = 0; i < shapes; ++i) {
      const Index index = cell.indices[i];
      cell.places[i] = place_of(index);
      cell.is_open[i] = open_.contains(index);
      if (handler_.locally_owned_dofs().is_element(index)) owned.at(fields_[i]).push_back(static_cast<PetscInt>(index));
    }
    values_.reinit(cell.at);
    for (const unsigned q : values_.quadrature_point_indices()) {
      const dealii::Point<2>& at = values_.quadrature_point(q);
      points.push_back({cell.column, cell.row, at[0], at[1], at[0] * values_.JxW(q),
                        layout_.depths.size(cell.row) * gauss_.weight(q / points_across)});
    }
  }

  void make_matrix() {
    const dealii::IndexSet& own = handler_.locally_owned_dofs();
    dealii::DynamicSparsityPattern pattern(relevant_);
    dealii::DoFTools::make_sparsity_pattern(handler_, pattern, constraints_, false);
    dealii::SparsityTools::distribute_sparsity_pattern(pattern, own, communicator, relevant_);
    matrix_.reinit(own, own, pattern, communicator);
    vector_.reinit(own, communicator);
  }

  const Problem& problem_;
  const Layout& layout_;
  Face loaded_;
  double pressure_scale_;
  dealii::parallel::distributed::Triangulation<2> triangulation_{communicator};
  dealii::FESystem<2> element_{dealii::FE_Q<2>(2), 2, dealii::FE_Q<2>(1), 1};
  dealii::DoFHandler<2> handler_{triangulation_};
  dealii::MappingCartesian<2> mapping_;
  dealii::QGauss<1> gauss_{points_across};
  dealii::FEValues<2> values_{
      mapping_, element_, dealii::QGauss<2>(points_across),
      dealii::update_values | dealii::update_gradients | dealii::update_quadrature_points | dealii::update_JxW_values};
  dealii::FEFaceValues<2> face_values_{
      mapping_, element_, gauss_, dealii::update_values | dealii::update_quadrature_points | dealii::update_JxW_values};
  std::array<unsigned, shapes> fields_{};
  dealii::IndexSet relevant_;
  std::vector<Cell> cells_;
  std::set<Index> fixed_;
  std::set<Index> tied_;
  std::map<Index, bool> open_;  ///< Whether a vacuum reaches it.
  Index cap_ = 0;
  dealii::AffineConstraints<double> constraints_;
  dealii::PETScWrappers::MPI::SparseMatrix matrix_;
  dealii::PETScWrappers::MPI::Vector vector_;
  dealii::Vector<double> of_cell_ = dealii::Vector<double>(shapes);
};

}  // namespace

std::unique_ptr<Elements> Elements::make(const Problem& problem, const SolveOptions& options, const Layout& layout,
                                         double pressure_scale) {
  return std::make_unique<TaylorHood>(problem, options, layout, pressure_scale);
}

}  // namespace oedo::coupled
