oedo_component(soak random_case.cpp random_plan.cpp random_site.cpp trial.cpp)
target_link_libraries(oedo_soak PUBLIC oedo_all_layers)

add_executable(oedo-soak main.cpp)
target_link_libraries(oedo-soak PRIVATE oedo_soak)
