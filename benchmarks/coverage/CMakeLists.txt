oedo_component(coverage noisy_test.cpp)
target_link_libraries(oedo_coverage PUBLIC oedo_all_layers)

add_executable(oedo-coverage main.cpp)
target_link_libraries(oedo-coverage PRIVATE oedo_coverage)
