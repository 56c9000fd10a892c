#include "cli/help.hpp"

#include <fmt/core.h>

#include <array>

#include "commands/call.hpp"

namespace oedo::cli {
namespace {

constexpr std::array helps = std::to_array<Help>({
    {"run",
     "Simulates the test in a case file, and writes history.csv, summary.json, results.h5, results.xdmf and "
     "report.html.",
     "  oedo example crs > crs.toml && oedo run crs.toml\n"
     R"(  oedo run crs.toml -o faster --set "stage.1.strain_rate=2 %/h" --set soil.Cc=1.1)"},
    {"reduce",
     "Finds soil properties from a CRS log, an incremental test or an end-of-step curve: CSV or other text, xlsx, "
     "GDSLAB,\nAGS, BRO XML, or the history.csv of a run. Writes summary.json, report.html, print.html, and "
     "reduced.csv or "
     "steps.csv.",
     "  oedo example crs > crs.toml && oedo run crs.toml && oedo reduce crs/history.csv -o reduced\n"
     R"(  oedo reduce crs/history.csv --height "25 mm" --column stress=total_stress_kPa:kPa --pick theory=nonlinear)"},
    {"select-rate",
     "Simulates CRS tests of the case's specimen and soil, reduces each as a laboratory would, and "
     "recommends a rate.\nWrites summary.json and report.html.",
     R"(  oedo example crs > crs.toml && oedo select-rate crs.toml --to "800 kPa" -o rate)"},
    {"hypotheses",
     "Runs the case's loading at several heights, with creep only after primary consolidation (A) and at all times "
     "(B).\nWrites hypotheses.csv, summary.json and report.html.",
     R"(  oedo example creep > creep.toml && oedo hypotheses creep.toml --heights "20 mm,200 mm,2 m,10 m")"},
    {"profile",
     "Reads AGS files, BRO files, or a table with the columns File and Depth (m) that lists laboratory files. Finds "
     "σ'v0, the OCR and the "
     "quality of each specimen, plots them against depth, and writes a site that runs, with the source of each value. "
     "Writes site.toml, "
     "profile.csv, summary.json and report.html.",
     R"(  oedo profile site.ags --water-table "1.5 m" -o model && oedo run model/site.toml)"},
    {"forecast",
     "Updates a site from its plates and piezometers, and forecasts its settlement with 5 and 95 % bounds. With no "
     "case it\n"
     "fits an equivalent ground; with no readings it gives the case's own bounds. Times count from the start of the "
     "works,\n"
     "or are dates. Writes forecast.csv, updated.toml, summary.json and report.html.",
     R"(  oedo example road > road.toml && oedo forecast road.toml --at "2 yr,32 yr" --limit "10 cm")"},
    {"sweep",
     "Runs a grid, a table or a Latin hypercube of variants of a case, on all cores, or on all ranks under mpirun.\n"
     "With --find, solves for the value of a key that meets a target, such as a drain spacing or a surcharge.\n"
     "Writes sweep.csv, summary.json and report.html. Repeat an interrupted sweep to resume it.",
     R"(  oedo example creep > creep.toml && oedo sweep creep.toml --vary soil.Cc=0.8,1.0,1.2 --vary soil.OCR=1..2:5)"
     "\n"
     R"(  oedo sweep creep.toml --samples 200 --vary soil.Cc=0.7..1.1 --vary "soil.permeability.kv=3e-10 m/s..3e-9 m/s:log")"
     "\n"
     R"(  oedo sweep creep.toml --find stage.1.stress --target "strain<10 %")"},
    {"fit",
     "Fits a soil to every reading of laboratory tests, by replaying their loading. Each test in one file is fitted "
     "alone;\nseveral files are fitted jointly. Writes fitted.toml, fit.csv, summary.json and report.html.",
     "  oedo example creep > creep.toml && oedo run creep.toml\n  oedo fit creep.toml creep/history.csv --set "
     "soil.Cc=1.5 --free soil.Cc,soil.Calpha -o fitted"},
    {"example", "Lists the built-in case files, or prints one.",
     "  oedo example\n  oedo example incremental > my-test.toml"},
    {"keys", "Prints every key of a case file, with its unit, range and meaning, as Markdown.",
     "  oedo keys | grep Calpha"},
    {"verify",
     "Runs the solver against exact solutions, and exits with 1 if it misses one. "
     "A NAME picks the checks that begin with it.\nThe order is that of the error "
     "against cell size on plain meshes, or against the number of time steps.",
     "  oedo verify\n  oedo verify terzaghi --tolerance 1e-6"},
});

}  // namespace

const Help& help_for(std::string_view command) {
  for (const Help& help : helps) {
    if (help.command == command) return help;
  }
  throw std::logic_error("a command has no help");
}

void print_commands(std::FILE* stream) {
  fmt::print(stream,
             "oedo simulates the consolidation of soil.\n\nUsage: oedo COMMAND [--help]\n       oedo "
             "--version\n\nCommands:\n");
  for (const commands::Syntax& command : commands::syntaxes())
    fmt::print(stream, "  {:<13}{}\n", command.name, command.summary);
  fmt::print(stream,
             "\nExample:\n  oedo example crs > crs.toml && oedo run crs.toml\n\nExit status: 0 done; 1 a solve or "
             "check failed; 2 bad usage or input.\n");
}

}  // namespace oedo::cli
