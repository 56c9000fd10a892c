cmake_minimum_required(VERSION 3.22)
project(oedo VERSION 0.1.0 DESCRIPTION "A simulator of soil consolidation" LANGUAGES C CXX)

option(OEDO_TESTS "Build the tests and the speed benchmarks" OFF)
option(OEDO_AXISYMMETRIC "Build the finite-element engine, which needs deal.II and PETSc" OFF)
option(OEDO_WARNINGS_AS_ERRORS "Stop at a compiler warning" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)  # The solver also goes into a module.
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow $<$<BOOL:${OEDO_WARNINGS_AS_ERRORS}>:-Werror>)
# GCC 12 gives these two warnings falsely, for aggregates that hold strings and for ordinary edits of a string.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized> $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# Enough freedom to vectorise exp, log and choices. Unlike -ffast-math, it leaves NaN and infinity working.
add_compile_options(-fno-math-errno -fno-trapping-math)
add_compile_options(-fno-semantic-interposition)

find_package(fmt REQUIRED)
find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
include(GNUInstallDirs)
set(OEDO_MODULE_FOLDER lib/oedo)
include(cmake/component.cmake)
include(cmake/embed.cmake)
include(cmake/npm.cmake)

add_subdirectory(models)
add_subdirectory(solver)
add_subdirectory(lab)
add_subdirectory(studies)
add_subdirectory(io)
add_subdirectory(benchmarks/verification)
add_subdirectory(cli)
add_subdirectory(packaging)

if(OEDO_TESTS)
  enable_testing()
  add_subdirectory(benchmarks/coverage)
  add_subdirectory(benchmarks/soak)
  add_subdirectory(benchmarks/speed)
  add_subdirectory(tests)
endif()
