oedo_component(solver
  bdf.cpp
  capabilities.cpp
  constant_cv.cpp
  dense_output.cpp
  engine.cpp
  faces.cpp
  groundwater.cpp
  hypothesis.cpp
  initial_state.cpp
  limits.cpp
  output_times.cpp
  programme.cpp
  recorder.cpp
  refinement.cpp
  segment.cpp
  sensitivity.cpp
  site_results.cpp
  soil_points.cpp
  solve.cpp
  stage_events.cpp
  step_accuracy.cpp
  stepper.cpp
  surface_layer.cpp
  totals.cpp
  column/block_matrix.cpp
  column/column.cpp
  column/degrees.cpp
  column/flow.cpp
  column/friction.cpp
  column/linear_system.cpp
  column/mesh.cpp
  column/newton.cpp
  column/primary_time.cpp
  column/sampler.cpp
  column/site.cpp
  column/well.cpp
  loading/added_stress.cpp
  loading/extent.cpp
  loading/fill.cpp
  loading/load_stress.cpp
  loading/loading.cpp
  loading/overlap.cpp
  loading/uplift.cpp
  plan/further_verticals.cpp
  plan/line.cpp
  plan/vertical.cpp
)
oedo_compile_by_folder(solver)
target_link_libraries(oedo_solver PUBLIC oedo_models PRIVATE Eigen3::Eigen ${CMAKE_DL_LIBS})
target_compile_definitions(oedo_solver PUBLIC OEDO_VERSION="${PROJECT_VERSION}")
file(RELATIVE_PATH to_module /${CMAKE_INSTALL_BINDIR} /${OEDO_MODULE_FOLDER})
set_source_files_properties(engine.cpp PROPERTIES COMPILE_DEFINITIONS OEDO_TO_MODULE="${to_module}")
# These hold the sums over cells, which vectorise only if their terms may be added in any order.
set_source_files_properties(column/flow.cpp column/newton.cpp totals.cpp PROPERTIES
  COMPILE_OPTIONS "-fassociative-math;-fno-signed-zeros")

if(OEDO_AXISYMMETRIC)
  add_subdirectory(axisymmetric)
endif()
