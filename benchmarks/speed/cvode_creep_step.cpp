#include "speed/cvode_creep_step.hpp"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>

#include <cmath>

#include "models/constants.hpp"
#include "models/vectorise.hpp"

namespace oedo::speed {
namespace {

constexpr double half_height = 0.01;
constexpr double initial_stress = 100;
constexpr double total_stress = 200;
constexpr double specific_volume = 3;
constexpr double elastic = 0.09 / ln10;
constexpr double plastic = (0.9 - 0.09) / ln10;
constexpr double creep = 0.036 / ln10;
constexpr double resistivity = 9.81 / 1e-9;
constexpr double ck = 1 / ln10;

/// The mesh is graded as oedo's. Each cell has two unknowns: ln(stress / initial stress), then e0 - e.
struct Lines {
  explicit Lines(std::size_t cells)
      : width(cells), above(cells), pressure(cells), local(cells), creep_rate(cells), flux(cells + 1) {
    const auto depth = [&](double cell) {
      return half_height * (1 - std::cos(pi / 2 * cell / static_cast<double>(cells)));
    };
    for (std::size_t i = 0; i < cells; ++i) {
      const auto cell = static_cast<double>(i);
      width[i] = depth(cell + 1) - depth(cell);
      above[i] = depth(cell + 0.5) - depth(cell);
    }
  }
  std::vector<double> width, above, pressure, local, creep_rate, flux;
};

/// Vectorised by the same means as oedo's soil laws.
OEDO_VECTORISED void find_rates(Lines& lines, const double* y, double* rate) {
  const std::size_t cells = lines.width.size();
  double* pressure = lines.pressure.data();
  double* local = lines.local.data();
  double* creep_rate = lines.creep_rate.data();
  double* flux = lines.flux.data();
  const double* width = lines.width.data();
  const double* above = lines.above.data();
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < cells; ++i) {
    const double log_stress = y[2 * i];
    const double compression = y[2 * i + 1];
    pressure[i] = total_stress - initial_stress * std::exp(log_stress);
    local[i] = resistivity * (1 - compression / specific_volume) * std::exp(compression / ck);
    creep_rate[i] = creep / day * std::exp(((plastic + elastic) * log_stress - compression) / creep);
  }
  flux[0] = pressure[0] / (above[0] * local[0]);
  OEDO_INDEPENDENT
  for (std::size_t i = 1; i < cells; ++i) {
    flux[i] = (pressure[i] - pressure[i - 1]) / ((width[i - 1] - above[i - 1]) * local[i - 1] + above[i] * local[i]);
  }
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < cells; ++i) {
    const double compression_rate = specific_volume * (flux[i] - flux[i + 1]) / width[i];
    rate[2 * i] = (compression_rate - creep_rate[i]) / elastic;
    rate[2 * i + 1] = compression_rate;
  }
}

int rates(double /*time*/, N_Vector y, N_Vector rate, void* lines) {
  find_rates(*static_cast<Lines*>(lines), N_VGetArrayPointer(y), N_VGetArrayPointer(rate));
  return 0;
}

Row read_row(const Lines& lines, const double* y, double time) {
  const std::size_t cells = lines.width.size();
  const auto pressure = [&](std::size_t i) { return total_stress - initial_stress * std::exp(y[2 * i]); };
  Row row{.time = time,
          .total_stress = total_stress,
          .base_excess_pressure = (9 * pressure(cells - 1) - pressure(cells - 2)) / 8};
  for (std::size_t i = 0; i < cells; ++i) {
    row.settlement += 2 * lines.width[i] * y[2 * i + 1] / specific_volume;
    row.mean_excess_pressure += lines.width[i] / half_height * pressure(i);
  }
  return row;
}

std::vector<Row> solve_on_mesh(const std::vector<double>& times, std::size_t cells, double tolerance) {
  Lines lines(cells);
  const auto size = static_cast<sunindextype>(2 * cells);
  SUNContext context = nullptr;
  SUNContext_Create(nullptr, &context);
  N_Vector y = N_VNew_Serial(size, context);
  N_Vector allowed = N_VClone(y);
  N_VConst(0, y);
  for (sunindextype i = 0; i < size; ++i) N_VGetArrayPointer(allowed)[i] = tolerance * (i % 2 == 0 ? 0.7 : 0.27);
  SUNMatrix matrix = SUNBandMatrix(size, 3, 3, context);
  SUNLinearSolver linear_solver = SUNLinSol_Band(y, matrix, context);
  void* cvode = CVodeCreate(CV_BDF, context);
  CVodeInit(cvode, rates, 0, y);
  CVodeSetUserData(cvode, &lines);
  CVodeSVtolerances(cvode, 0, allowed);
  CVodeSetLinearSolver(cvode, linear_solver, matrix);
  CVodeSetMaxNumSteps(cvode, 100000);
  CVodeSetErrFile(cvode, nullptr);

  std::vector<Row> rows;
  for (const double time : times) {
    double reached = 0;
    if (CVode(cvode, time, y, &reached, CV_NORMAL) < 0) {
      rows.clear();
      break;
    }
    rows.push_back(read_row(lines, N_VGetArrayPointer(y), time));
  }
  CVodeFree(&cvode);
  SUNLinSolFree(linear_solver);
  SUNMatDestroy(matrix);
  N_VDestroy(allowed);
  N_VDestroy(y);
  SUNContext_Free(&context);
  return rows;
}

}  // namespace

std::vector<Row> cvode_creep_step(const std::vector<double>& times, const CvodeSettings& settings) {
  std::vector<Row> fine = solve_on_mesh(times, settings.cells, settings.tolerance);
  if (!settings.extrapolate) return fine;
  const std::vector<Row> coarse = solve_on_mesh(times, settings.cells / 2, settings.tolerance);
  if (coarse.size() != fine.size()) return {};
  for (std::size_t i = 0; i < fine.size(); ++i) {
    for (double Row::*value : {&Row::settlement, &Row::mean_excess_pressure, &Row::base_excess_pressure}) {
      fine[i].*value += (fine[i].*value - coarse[i].*value) / 3;
    }
  }
  return fine;
}

}  // namespace oedo::speed
