# Each name is a file in compression/ or permeability/ that defines a function of the same name.
set(compression_laws
  linear
  log_linear
  isotache
  end_of_primary
  table
  abc
  lower_limit
  natural_linear
  gradual
  structured
  power
)
set(permeability_laws
  constant
  log
  power
  kozeny_carman
  table
)

oedo_component(models
  compression_indices.cpp
  footprint.cpp
  monotone_curve.cpp
  permeability_law.cpp
  solid/biot.cpp
  solid/creep.cpp
  solid/soil.cpp
  unit_cell.cpp
  void_ratio.cpp
  closed_forms/creep.cpp
  closed_forms/ground.cpp
  closed_forms/radial.cpp
  closed_forms/vertical.cpp
)
target_link_libraries(oedo_models PUBLIC Boost::headers m PRIVATE Eigen3::Eigen)

foreach(family compression permeability)
  set(declarations "")
  set(calls "")
  foreach(law IN LISTS ${family}_laws)
    target_sources(oedo_models PRIVATE ${family}/${law}.cpp)
    string(APPEND declarations "Entry ${law}();\n")
    string(APPEND calls "${law}(), ")
  endforeach()
  configure_file(law_list.cpp.in ${family}_list.cpp @ONLY)
  target_sources(oedo_models PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${family}_list.cpp)
endforeach()
