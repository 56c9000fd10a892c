file(GLOB sources CONFIGURE_DEPENDS *.cpp */*.cpp)
oedo_component(studies ${sources})
target_link_libraries(oedo_studies PUBLIC oedo_lab oedo_solver PRIVATE Eigen3::Eigen)

set_source_files_properties(workers.cpp PROPERTIES COMPILE_DEFINITIONS OEDO_THREADS=$<BOOL:${OEDO_THREADS}>)
if(OEDO_THREADS)
  find_package(Threads REQUIRED)
  target_link_libraries(oedo_studies PRIVATE Threads::Threads)
endif()
