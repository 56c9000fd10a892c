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
  janbu
)
set(permeability_laws
  constant
  constant_cv
  log
  power
  kozeny_carman
  table
)

oedo_component(models
  compression_indices.cpp
  footprint.cpp
  influence.cpp
  monotone_curve.cpp
  permeability_law.cpp
  solid/biot.cpp
  solid/creep.cpp
  solid/soil.cpp
  spread.cpp
  unit_cell.cpp
  void_ratio.cpp
  closed_forms/ground.cpp
  closed_forms/radial.cpp
  closed_forms/vertical.cpp
)
target_link_libraries(oedo_models PUBLIC Boost::headers m PRIVATE Eigen3::Eigen)

# Gives `target` the function laws() of one family, which lists the laws that are named after that.
function(oedo_list_laws target family)
  foreach(law IN LISTS ARGN)
    string(APPEND declarations "Entry ${law}();\n")
    string(APPEND calls "${law}(), ")
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/models/law_list.cpp.in ${family}_list.cpp @ONLY)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${family}_list.cpp)
endfunction()

foreach(family compression permeability)
  oedo_list_laws(oedo_models ${family} ${${family}_laws})
  foreach(law IN LISTS ${family}_laws)
    target_sources(oedo_models PRIVATE ${family}/${law}.cpp)
  endforeach()
endforeach()
