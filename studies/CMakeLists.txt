find_package(Threads REQUIRED)

oedo_component(studies crs_bench.cpp hypotheses.cpp rates.cpp roots.cpp sampling.cpp workers.cpp)
target_link_libraries(oedo_studies PUBLIC oedo_lab oedo_solver Threads::Threads)
