find_package(Ceres 2.0 REQUIRED)

oedo_component(studies
  crs_bench.cpp
  hypotheses.cpp
  rates.cpp
  roots.cpp
  sampling.cpp
  sweep.cpp
  workers.cpp
  fit/descent.cpp
  fit/fit.cpp
  fit/groups.cpp
  fit/misfit.cpp
  fit/noise.cpp
  fit/parameters.cpp
  fit/replay.cpp
  fit/specimen.cpp
  fit/start.cpp
  fit/tests.cpp
  fit/uncertainty.cpp
)
target_link_libraries(oedo_studies PUBLIC oedo_lab oedo_solver PRIVATE Ceres::ceres)

set_source_files_properties(workers.cpp PROPERTIES COMPILE_DEFINITIONS OEDO_THREADS=$<BOOL:${OEDO_THREADS}>)
if(OEDO_THREADS)
  find_package(Threads REQUIRED)
  target_link_libraries(oedo_studies PRIVATE Threads::Threads)
endif()
