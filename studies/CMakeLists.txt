find_package(Threads REQUIRED)
find_package(Ceres 2.0 REQUIRED)

oedo_component(studies
  crs_bench.cpp
  hypotheses.cpp
  rates.cpp
  roots.cpp
  sampling.cpp
  workers.cpp
  fit/descent.cpp
  fit/fit.cpp
  fit/misfit.cpp
  fit/noise.cpp
  fit/replay.cpp
  fit/uncertainty.cpp
)
target_link_libraries(oedo_studies PUBLIC oedo_lab oedo_solver Threads::Threads PRIVATE Ceres::ceres)
