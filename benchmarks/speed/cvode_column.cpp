#include "speed/cvode_column.hpp"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>

namespace oedo::speed {
namespace {

using Numbers = std::vector<double>;

/// A stretch of time in which the total stress, or else the settlement, grows evenly.
struct Loading {
  double start = 0;
  double end = 0;
  double load = 0;  ///< At the start, above the initial stress.
  double load_rate = 0;
  std::optional<double> strain_rate{};
};

/// The mesh is graded as oedo's. Each cell has two unknowns: ln(stress / initial stress), then e0 - e.
struct Lines {
  Lines(const Case& input, std::size_t cells) : height(input.problem.height()) {
    const Problem& problem = input.problem;
    double stress = problem.initial_stress;
    for (std::size_t n = 0; n < problem.layers.size(); ++n) {
      const Layer& layer = problem.layers[n];
      const std::string table = input.is_ground ? "layer." + std::to_string(n + 1) + "." : "soil.";
      const auto number = [&](const char* key) { return input.numbers.at(table + key).value; };
      const double thickness = layer.thickness / (problem.drainage == Drainage::both ? 2 : 1);
      const double buoyant = input.is_ground ? layer.weight.value - problem.water_unit_weight : 0;
      const double angle = (input.is_ground ? pi : pi / 2) / static_cast<double>(cells);
      const auto depth = [&](double cell) {
        return thickness * (1 - std::cos(angle * cell)) / (input.is_ground ? 2 : 1);
      };
      const auto fill = [&](Numbers& values, double value) { values.insert(values.end(), cells, value); };
      const double swelling = number("Cr") / ln10;
      const double virgin = number("Cc") / ln10;
      const double creep = number("Calpha") / ln10;
      fill(volume, 1 + layer.void_ratio);
      fill(per_swelling, 1 / swelling);
      fill(creep_by_stress, virgin / creep);
      fill(per_creep, 1 / creep);
      fill(resistivity, problem.water_unit_weight / number("permeability.kv"));
      fill(per_ck, ln10 / number("permeability.Ck"));
      if (problem.drain) {
        const UnitCell& cell = problem.drain->cell;
        fill(to_drain,
             2 * number("permeability.kh") / number("permeability.kv") / (square(cell.outer_radius) * cell.mu()));
      }
      for (std::size_t i = 0; i < cells; ++i) {
        const auto cell = static_cast<double>(i);
        width.push_back(depth(cell + 1) - depth(cell));
        above.push_back(depth(cell + 0.5) - depth(cell));
        initial_stress.push_back(stress + buoyant * depth(cell + 0.5));
        const double ocr = layer.preconsolidation.value /
                           (layer.preconsolidation.kind == Preconsolidation::Kind::ratio ? 1 : initial_stress.back());
        log_creep_rate.push_back(std::log(creep / day) - (virgin - swelling) / creep * std::log(ocr));
      }
      stress += buoyant * thickness;
      length += thickness;
    }
    if (problem.drain) at_rim = problem.drain->cell.shape(problem.drain->cell.outer_radius) / problem.drain->cell.mu();
    pressure = local = creep_rate = width;
    flux.resize(width.size() + 1);
  }

  double height;
  double at_rim = 1;  ///< The pressure there, over the mean.
  double length = 0;  ///< That is meshed.
  Numbers width, above, initial_stress, volume, per_swelling, creep_by_stress, per_creep, log_creep_rate, resistivity,
      per_ck, to_drain;
  Loading loading;
  // At the last state given.
  double load = 0;
  Numbers pressure, local, creep_rate, flux;
};

/// Vectorised by the same means as oedo's soil laws.
OEDO_VECTORISED void find_rates(Lines& lines, double time, const double* y, double* rate) {
  const std::size_t cells = lines.width.size();
  double* pressure = lines.pressure.data();
  double* local = lines.local.data();
  double* creep_rate = lines.creep_rate.data();
  double* flux = lines.flux.data();
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < cells; ++i) {
    const double log_stress = y[2 * i];
    const double compression = y[2 * i + 1];
    pressure[i] = lines.initial_stress[i] * (1 - std::exp(log_stress));
    local[i] = lines.resistivity[i] * (1 - compression / lines.volume[i]) * std::exp(compression * lines.per_ck[i]);
    creep_rate[i] =
        std::exp(lines.log_creep_rate[i] + lines.creep_by_stress[i] * log_stress - lines.per_creep[i] * compression);
  }
  // The pressures lack the load, which cancels between cells. So the Jacobian is banded under strain control too.
  const Loading& loading = lines.loading;
  const double to_top = lines.above[0] * local[0];
  const double load = lines.load = loading.strain_rate ? *loading.strain_rate * lines.height * to_top - pressure[0]
                                                       : loading.load + loading.load_rate * (time - loading.start);
  flux[0] = (pressure[0] + load) / to_top;
  OEDO_INDEPENDENT
  for (std::size_t i = 1; i < cells; ++i) {
    flux[i] = (pressure[i] - pressure[i - 1]) /
              ((lines.width[i - 1] - lines.above[i - 1]) * local[i - 1] + lines.above[i] * local[i]);
  }
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < cells; ++i) {
    const double compression_rate = lines.volume[i] * (flux[i] - flux[i + 1]) / lines.width[i];
    rate[2 * i] = (compression_rate - creep_rate[i]) * lines.per_swelling[i];
    rate[2 * i + 1] = compression_rate;
  }
  OEDO_INDEPENDENT
  for (std::size_t i = 0; i < lines.to_drain.size(); ++i) {
    const double stretch = 1 - y[2 * i + 1] / lines.volume[i];
    const double drained = lines.volume[i] * lines.to_drain[i] * square(stretch) * (pressure[i] + load) / local[i];
    rate[2 * i] += drained * lines.per_swelling[i];
    rate[2 * i + 1] += drained;
  }
}

int rates(double time, N_Vector y, N_Vector rate, void* lines) {
  find_rates(*static_cast<Lines*>(lines), time, N_VGetArrayPointer(y), N_VGetArrayPointer(rate));
  return 0;
}

/// After find_rates().
Row read_row(const Lines& lines, const double* y, double initial_stress) {
  const std::size_t cells = lines.width.size();
  Row row{.total_stress = initial_stress + lines.load,
          .mean_excess_pressure = lines.load,
          .base_excess_pressure =
              lines.at_rim * (lines.load + (9 * lines.pressure[cells - 1] - lines.pressure[cells - 2]) / 8)};
  for (std::size_t i = 0; i < cells; ++i) {
    const double share = lines.width[i] / lines.length;
    row.settlement += share * lines.height * y[2 * i + 1] / lines.volume[i];
    row.mean_excess_pressure += share * lines.pressure[i];
  }
  return row;
}

std::vector<Loading> loadings(const Problem& problem) {
  std::vector<Loading> all;
  double start = 0;
  double load = 0;
  for (const Stage& stage : problem.stages) {
    const double next = stage.value - problem.initial_stress;
    if (stage.ramp > 0) all.push_back({start, start + stage.ramp, load, (next - load) / stage.ramp});
    all.push_back({start + stage.ramp, start + stage.duration, next});
    if (stage.control == Control::strain_rate) all.back().strain_rate = stage.value;
    start += stage.duration;
    load = next;
  }
  return all;
}

std::vector<Row> solve_on_mesh(const Case& input, std::size_t cells, double tolerance) {
  Lines lines(input, cells);
  const auto size = static_cast<sunindextype>(2 * lines.width.size());
  SUNContext context = nullptr;
  SUNContext_Create(nullptr, &context);
  N_Vector y = N_VNew_Serial(size, context);
  N_Vector work = N_VClone(y);
  N_VConst(0, y);
  for (sunindextype i = 0; i < size; ++i) N_VGetArrayPointer(work)[i] = tolerance * (i % 2 == 0 ? 0.7 : 0.27);
  SUNMatrix matrix = SUNBandMatrix(size, 3, 3, context);
  SUNLinearSolver linear_solver = SUNLinSol_Band(y, matrix, context);
  void* cvode = CVodeCreate(CV_BDF, context);
  CVodeInit(cvode, rates, 0, y);
  CVodeSetUserData(cvode, &lines);
  CVodeSVtolerances(cvode, 0, work);
  CVodeSetLinearSolver(cvode, linear_solver, matrix);
  CVodeSetMaxNumSteps(cvode, 20000);
  CVodeSetErrFile(cvode, nullptr);

  const Numbers& times = input.problem.output_times;
  std::vector<Row> rows;
  bool sound = true;
  for (const Loading& loading : loadings(input.problem)) {
    lines.loading = loading;
    if (loading.start > 0) CVodeReInit(cvode, loading.start, y);
    CVodeSetStopTime(cvode, loading.end);
    for (double reached = loading.start; sound && reached < loading.end && rows.size() < times.size();) {
      const double time = times[rows.size()];
      sound = CVode(cvode, std::min(time, loading.end), y, &reached, CV_NORMAL) >= 0;
      if (!sound || time > loading.end) continue;
      rates(time, y, work, &lines);
      rows.push_back(read_row(lines, N_VGetArrayPointer(y), input.problem.initial_stress));
    }
  }
  CVodeFree(&cvode);
  SUNLinSolFree(linear_solver);
  SUNMatDestroy(matrix);
  N_VDestroy(work);
  N_VDestroy(y);
  SUNContext_Free(&context);
  return rows;
}

}  // namespace

std::vector<Row> cvode_column(const Case& input, const CvodeSettings& settings) {
  std::vector<Row> fine = solve_on_mesh(input, settings.cells, settings.tolerance);
  if (!settings.extrapolate) return fine;
  const std::vector<Row> coarse = solve_on_mesh(input, settings.cells / 2, settings.tolerance);
  if (coarse.size() != fine.size()) return {};
  for (std::size_t i = 0; i < fine.size(); ++i) {
    for (double Row::*value :
         {&Row::total_stress, &Row::settlement, &Row::mean_excess_pressure, &Row::base_excess_pressure})
      fine[i].*value += (fine[i].*value - coarse[i].*value) / 3;
  }
  return fine;
}

}  // namespace oedo::speed
