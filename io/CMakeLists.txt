find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
# The Open MPI flavour, because a process can hold only one HDF5 and the finite-element libraries bring that one.
pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-openmpi hdf5)

oedo_component(io
  escape.cpp
  format.cpp
  output_folder.cpp
  text_file.cpp
  units.cpp
  case/case.cpp
  case/document.cpp
  case/read_drain.cpp
  case/read_output.cpp
  case/read_soil.cpp
  case/read_stages.cpp
  case/reference.cpp
  case/section.cpp
  fit/comparison.cpp
  fit/figures.cpp
  fit/findings.cpp
  fit/parameters.cpp
  fit/readings.cpp
  fit/setup.cpp
  fit/specimen.cpp
  fit/start.cpp
  lab/ags4.cpp
  lab/bro.cpp
  lab/cells.cpp
  lab/columns.cpp
  lab/delimited.cpp
  lab/headers.cpp
  lab/lab_file.cpp
  lab/picks.cpp
  lab/simulated.cpp
  lab/tables.cpp
  lab/xlsx.cpp
  lab/xml.cpp
  report/page.cpp
  report/profile_figures.cpp
  report/reduction_report.cpp
  report/run_report.cpp
  results/columns.cpp
  results/csv.cpp
  results/hdf5_file.cpp
  results/messages.cpp
  results/reduction_files.cpp
  results/reduction_tables.cpp
  results/results_h5.cpp
  results/summary.cpp
  results/xdmf.cpp
  studies/findings.cpp
  studies/hypothesis_findings.cpp
  studies/rate_findings.cpp
  studies/sweep_findings.cpp
  studies/sweep_journal.cpp
  studies/sweep_plan.cpp
)
target_compile_definitions(oedo_io PUBLIC OMPI_SKIP_MPICXX)
target_link_libraries(oedo_io
  PUBLIC oedo_studies fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE tomlplusplus::tomlplusplus PkgConfig::HDF5 PkgConfig::ZIP pugixml::pugixml)
target_link_options(oedo_io PUBLIC LINKER:--as-needed)

# Plotly is fetched by its lock file into the build folder, and built into the program.
set(packages ${CMAKE_CURRENT_BINARY_DIR}/packages)
set(plotly ${packages}/node_modules/plotly.js-cartesian-dist-min/plotly-cartesian.min.js)
set(OEDO_PLOTLY_LICENCE ${packages}/node_modules/plotly.js-cartesian-dist-min/LICENSE PARENT_SCOPE)
oedo_npm_packages(report ${packages} ${plotly})
oedo_embed(oedo_io report_assets ${plotly} report/report.js report/report.css)

file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/input/*.toml)
oedo_embed(oedo_io example_files ${examples})
