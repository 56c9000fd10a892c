oedo_component(lab
  crs.cpp
  curve.cpp
  fitting.cpp
  graphical.cpp
  phases.cpp
  polyline.cpp
  preconsolidation.cpp
  prepare.cpp
  reduce.cpp
  steps.cpp
  test.cpp
  time_equations.cpp
)
target_link_libraries(oedo_lab PUBLIC oedo_models oedo_text)
