#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <random>

#include "formats/lab/lab_file.hpp"
#include "lab/reduce.hpp"
#include "report/reduction/reduction.hpp"
#include "speed/timing.hpp"

namespace oedo::speed {
namespace {

/// A synthetic CRS log with sensor noise, which yields at 80 kPa.
std::string noisy_log(std::size_t rows) {
  std::mt19937 random(1);
  std::normal_distribution<double> noise(0, 0.1);
  std::string text = "Time (s),Stress (kPa),Displacement (mm),Pore pressure (kPa),Back pressure (kPa)\n";
  for (std::size_t i = 0; i < rows; ++i) {
    const double strain = 0.35 * static_cast<double>(i) / static_cast<double>(rows);
    const double stress = 80 * std::pow(10, (strain - 0.03) / (strain < 0.03 ? 0.035 : 0.35));
    text += fmt::format("{:.2f},{:.1f},{:.3f},{:.1f},200.0\n", 100 * hour * strain, stress + noise(random), 25 * strain,
                        200 + 0.08 * stress + noise(random));
  }
  return text;
}

/// Makes every file in memory, and returns the size of the report.
std::size_t reduce_log(const std::string& text) {
  const LabOptions options{.specimen = {.height = 0.025, .void_ratio = 2.5}};
  Reductions results;
  results.push_back(lab::reduce(std::move(read_lab_bytes("log", text, options).front())));
  if (!results.front().error.empty()) throw std::runtime_error(results.front().error);
  const std::array files{reduction_page("log", results, {}).html(), write_json(reduction_summary("log", results)),
                         write_csv(crs_readings(results))};
  return files.front().size();
}

}  // namespace

void reducing() {
  fmt::print("Reading and reducing a CRS log, and making its files\n");
  const double idle = peak_memory([] { reduce_log(noisy_log(100)); });
  double last_seconds = 0;
  double last_memory = 0;
  for (const std::size_t rows : {10'000, 100'000, 1'000'000}) {
    const double memory = peak_memory([rows] { reduce_log(noisy_log(rows)); }) - idle;
    const std::string text = noisy_log(rows);
    std::size_t report = 0;
    const double seconds = time_together({[&] { report = reduce_log(text); }}).front();
    fmt::print("  {:7} rows {:6.2f} s {:5.0f} MiB, report {:.1f} MB", rows, seconds, memory,
               static_cast<double>(report) / 1e6);
    if (last_seconds > 0)
      fmt::print("   {:4.1f} x the time, {:4.1f} x the memory", seconds / last_seconds, memory / last_memory);
    fmt::print("\n");
    last_seconds = seconds;
    last_memory = memory;
  }
}

}  // namespace oedo::speed
