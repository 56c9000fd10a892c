find_package(benchmark REQUIRED)
find_library(CVODE sundials_cvode REQUIRED)

oedo_component(speed cvode_creep_step.cpp)
target_link_libraries(oedo_speed PUBLIC oedo_verification ${CVODE})

add_executable(oedo-speed against_cvode.cpp finite_elements.cpp main.cpp reducing.cpp scaling.cpp)
target_link_libraries(oedo-speed PRIVATE oedo_speed benchmark::benchmark)
