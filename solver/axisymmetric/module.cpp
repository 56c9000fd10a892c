#include <petscsys.h>

#include <cstdlib>

#include "solver/axisymmetric/finite_elements.hpp"
#include "solver/axisymmetric/parallel.hpp"
#include "solver/axisymmetric/partition.hpp"
#include "solver/coupled/coupled.hpp"
#include "solver/engine.hpp"

namespace oedo::axisymmetric {
namespace {

class Axisymmetric final : public Module {
 public:
  Axisymmetric() {
    // A single process needs no daemon, which Ctrl-C would reach first; and the program handles its own signals.
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    start_libraries();
    PetscPopSignalHandler();
    PetscPushErrorHandler(PetscReturnErrorHandler, nullptr);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    ranks_ = process_count();
  }

  std::unique_ptr<Discretisation> discretise(const Problem& problem, const SolveOptions& options, std::size_t cells,
                                             std::size_t refinement) override {
    if (problem.engine == Engine::coupled) return coupled::make_coupled(problem, options, cells, refinement);
    return make_finite_elements(problem, options, cells, refinement);
  }
  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int ranks() const override { return ranks_; }
  void solve_alone() override { communicator = MPI_COMM_SELF; }
  void wait_for_all() override { MPI_Barrier(MPI_COMM_WORLD); }
  void sum_over_all(std::span<double> numbers) override {
    MPI_Allreduce(MPI_IN_PLACE, numbers.data(), static_cast<int>(numbers.size()), MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  }
  void abort() override { MPI_Abort(MPI_COMM_WORLD, 1); }

 private:
  int rank_ = 0;
  int ranks_ = 1;
};

}  // namespace
}  // namespace oedo::axisymmetric

extern "C" [[gnu::visibility("default")]] oedo::Module* oedo_module(const char* version) {
  if (std::string_view(version) != OEDO_VERSION) return nullptr;
  static oedo::axisymmetric::Axisymmetric module;
  return &module;
}
