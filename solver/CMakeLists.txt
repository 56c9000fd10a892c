oedo_component(solver
  bdf.cpp
  initial_state.cpp
  limits.cpp
  output_times.cpp
  programme.cpp
  recorder.cpp
  soil_points.cpp
  solve.cpp
  stepper.cpp
  unloaded_creep.cpp
  column/band_matrix.cpp
  column/column.cpp
  column/coupling.cpp
  column/flow.cpp
  column/linear_system.cpp
  column/mesh.cpp
  column/newton.cpp
  column/refinement.cpp
  column/sampler.cpp
  column/segment.cpp
  column/totals.cpp
)
target_link_libraries(oedo_solver PUBLIC oedo_models)
# These hold the sums over cells, which vectorise only if their terms may be added in any order.
set_source_files_properties(column/flow.cpp column/newton.cpp column/totals.cpp PROPERTIES
  COMPILE_OPTIONS "-fassociative-math;-fno-signed-zeros")
