oedo_component(cli arguments.cpp example.cpp fit.cpp hypotheses.cpp keys.cpp lab_options.cpp progress.cpp reduce.cpp run.cpp
  select_rate.cpp study.cpp sweep.cpp terminal.cpp verify.cpp)
target_link_libraries(oedo_cli PUBLIC oedo_io oedo_verification Boost::program_options)

add_executable(oedo main.cpp)
target_link_libraries(oedo PRIVATE oedo_cli)
if(OEDO_AXISYMMETRIC)
  add_dependencies(oedo oedo_axisymmetric)
endif()
