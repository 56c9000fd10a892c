find_package(Boost 1.74 REQUIRED COMPONENTS program_options)

oedo_component(cli arguments.cpp help.cpp progress.cpp)
target_link_libraries(oedo_cli PUBLIC oedo_commands fmt::fmt PRIVATE Boost::program_options)

add_executable(oedo main.cpp)
target_link_libraries(oedo PRIVATE oedo_cli)
if(OEDO_AXISYMMETRIC)
  add_dependencies(oedo oedo_axisymmetric)
endif()
