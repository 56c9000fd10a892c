find_package(benchmark REQUIRED)
find_library(SYSTEM_CVODE sundials_cvode REQUIRED)
set(OEDO_CVODE "" CACHE FILEPATH "An optimised CVODE library, such as scripts/race-cvode builds")

add_executable(oedo-speed against_cvode.cpp cvode_column.cpp finite_elements.cpp laws.cpp main.cpp)
target_include_directories(oedo-speed PRIVATE ..)
target_link_libraries(oedo-speed PRIVATE oedo_all_layers benchmark::benchmark)
if(OEDO_CVODE)
  target_link_libraries(oedo-speed PRIVATE ${OEDO_CVODE})
  target_compile_definitions(oedo-speed PRIVATE OEDO_CVODE_BUILD="built from source")
else()
  target_link_libraries(oedo-speed PRIVATE ${SYSTEM_CVODE})
  target_compile_definitions(oedo-speed PRIVATE
    OEDO_CVODE_BUILD="the system's, which Debian does not optimise, so see scripts/race-cvode")
endif()

add_executable(oedo-coupled-scaling coupled.cpp)
target_link_libraries(oedo-coupled-scaling PRIVATE oedo_all_layers)
