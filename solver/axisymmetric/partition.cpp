#include "solver/axisymmetric/partition.hpp"

#include <deal.II/base/mpi.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/grid/grid_generator.h>

#include <algorithm>

#include "solver/axisymmetric/parallel.hpp"

namespace oedo::axisymmetric {
namespace {

const std::vector<dealii::Polynomials::Polynomial<double>>& basis(std::size_t nodes) {
  const auto make = [](unsigned count) {
    return dealii::Polynomials::generate_complete_Lagrange_basis(dealii::QGaussLobatto<1>(count).get_points());
  };
  static const std::array bases{make(2), make(3)};
  return bases.at(nodes - 2);
}

}  // namespace

Element::Element(int degree) : nodes(static_cast<std::size_t>(degree) + 1) {
  const dealii::QGaussLobatto<1> quadrature(nodes);
  std::vector<double> value_and_slope(2);
  for (std::size_t q = 0; q < nodes; ++q) {
    positions[q] = quadrature.point(q)[0];
    weights[q] = quadrature.weight(q);
    for (std::size_t j = 0; j < nodes; ++j) {
      basis(nodes)[j].value(positions[q], value_and_slope);
      slopes[q][j] = value_and_slope[1];
    }
  }
}

NodeValues Element::values(double x) const {
  NodeValues result{};
  for (std::size_t j = 0; j < nodes; ++j) result[j] = basis(nodes)[j].value(x);
  return result;
}

Partition::Partition(std::size_t columns, std::size_t rows, int degree) {
  // Every process holds the coarse mesh, so that is kept as small as halving allows, and only its refinement is shared.
  unsigned halvings = 0;
  while ((columns >> halvings) % 2 == 0 && (rows >> halvings) % 2 == 0) ++halvings;
  dealii::parallel::distributed::Triangulation<2> triangulation(communicator);
  dealii::GridGenerator::subdivided_hyper_rectangle(
      triangulation, {static_cast<unsigned>(columns >> halvings), static_cast<unsigned>(rows >> halvings)}, {0, 0},
      {static_cast<double>(columns), static_cast<double>(rows)});
  triangulation.refine_global(halvings);

  const dealii::FE_Q<2> element(degree);
  dealii::DoFHandler<2> handler(triangulation);
  handler.distribute_dofs(element);
  total = handler.n_dofs();
  owned = handler.n_locally_owned_dofs();

  using Cell = dealii::DoFHandler<2>::active_cell_iterator;
  std::vector<Cell> own;
  for (const Cell& cell : handler.active_cell_iterators()) {
    if (cell->is_locally_owned()) own.push_back(cell);
  }
  const auto place = [](const Cell& cell) {
    return std::pair(static_cast<std::size_t>(cell->center()[1]), static_cast<std::size_t>(cell->center()[0]));
  };
  std::sort(own.begin(), own.end(), [&](const Cell& a, const Cell& b) { return place(a) < place(b); });

  const std::vector<unsigned> row_by_row = element.get_poly_space_numbering_inverse();
  std::vector<dealii::types::global_dof_index> numbers(element.n_dofs_per_cell());
  for (const Cell& cell : own) {
    cells.push_back({place(cell).second, place(cell).first});
    cell->get_dof_indices(numbers);
    for (const unsigned node : row_by_row) unknowns.push_back(static_cast<int>(numbers[node]));
  }
}

void start_libraries() {
  static std::array<char, 5> name{"oedo"};
  static std::array<char*, 2> words{name.data(), nullptr};
  static char** arguments = words.data();
  static int count = 1;
  static const dealii::Utilities::MPI::MPI_InitFinalize libraries(count, arguments, 1);
}

}  // namespace oedo::axisymmetric
