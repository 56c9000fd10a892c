find_package(GTest REQUIRED)
find_package(pugixml REQUIRED)
find_library(RAPIDCHECK rapidcheck REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-openmpi hdf5)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_executable(oedo-tests ${sources})
target_include_directories(oedo-tests PRIVATE .)
target_compile_options(oedo-tests PRIVATE -O0)  # The work is done in the libraries; this halves the time to build.
target_compile_definitions(oedo-tests PRIVATE OEDO_PROGRAM="$<TARGET_FILE:oedo>" OEDO_SOURCE="${PROJECT_SOURCE_DIR}"
  OEDO_HAS_AXISYMMETRIC=$<BOOL:${OEDO_AXISYMMETRIC}>)
target_link_libraries(oedo-tests PRIVATE
  oedo_coverage oedo_soak GTest::gtest_main GTest::gmock ${RAPIDCHECK} pugixml::pugixml PkgConfig::HDF5 PkgConfig::ZIP)
add_dependencies(oedo-tests oedo manual)
# The limits on time are there to end a hang. The sanitizers make the solver some twenty times as slow.
set(patience 300)
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  set(patience 3000)
endif()
math(EXPR long_patience "3 * ${patience}")
# The property tests are seeded, so that a failure can be repeated.
gtest_discover_tests(oedo-tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
  PROPERTIES TIMEOUT ${patience} ENVIRONMENT "RC_PARAMS=seed=1 max_success=40")

set(browser ${CMAKE_CURRENT_BINARY_DIR}/browser)
oedo_npm_packages(browser ${browser} ${browser}/node_modules/playwright-core/package.json)
add_custom_target(browser-packages ALL DEPENDS ${browser}/node_modules/playwright-core/package.json)
add_test(NAME Report.DrawsInChromium COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/browser/report_test.js $<TARGET_FILE:oedo>
  incremental crs-radial barron embankment road warehouse ring-friction $<IF:$<BOOL:${OEDO_AXISYMMETRIC}>,short-drain,vacuum>)
set_tests_properties(Report.DrawsInChromium PROPERTIES ENVIRONMENT NODE_PATH=${browser}/node_modules TIMEOUT 300)
if(OEDO_PAGE)
  add_test(NAME Page.WorksInChromium COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/browser/page_test.js $<TARGET_FILE:oedo> ${OEDO_PAGE})
  set_tests_properties(Page.WorksInChromium PROPERTIES ENVIRONMENT NODE_PATH=${browser}/node_modules TIMEOUT 900 COST 100)
endif()
# This is never built. It tells clang-tidy how to compile the browser's bridge.
add_library(oedo_bridge OBJECT EXCLUDE_FROM_ALL ../web/bridge.cpp)
target_link_libraries(oedo_bridge PRIVATE oedo_commands fmt::fmt nlohmann_json::nlohmann_json)

# Debian's Python is the one that has Debian's packages.
find_program(OEDO_TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
function(oedo_pytest name path)
  add_test(NAME ${name} COMMAND ${OEDO_TEST_PYTHON} -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/${path})
  set_tests_properties(${name} PROPERTIES TIMEOUT ${long_patience} ENVIRONMENT "OEDO_PROGRAM=$<TARGET_FILE:oedo>;${ARGN}")
endfunction()
oedo_pytest(Release.StillWorks release)
file(GLOB faults CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} faults/test_*.py)
foreach(path IN LISTS faults)
  string(REGEX REPLACE "faults/test_(.*)\\.py" "Faults.\\1" name ${path})
  oedo_pytest(${name} ${path})
endforeach()
oedo_pytest(Build.KeepsTheLayersApart build)
if(OEDO_AXISYMMETRIC)
  oedo_pytest(Coupled.MeetsItsReferences coupled)
endif()
if(OEDO_PYTHON)
  oedo_pytest(Python.Package python PYTHONPATH=${PROJECT_BINARY_DIR}/python)
endif()

# The libraries are compiled without threads and HDF5 too, as far as that makes a difference.
add_executable(oedo-minimal ../cli/main.cpp ../formats/results/without_hdf5.cpp ../studies/workers.cpp)
target_compile_definitions(oedo-minimal PRIVATE OEDO_THREADS=0)
target_link_libraries(oedo-minimal PRIVATE oedo_cli oedo_all_layers)

# The program with one more law: the file and the line of the guide, and nothing else.
set(guide ${PROJECT_SOURCE_DIR}/docs/adding-a-law.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${guide})
file(READ ${guide} guide)
string(REGEX MATCH "```cpp([^`]*)```" guide "${guide}")
file(GENERATE OUTPUT power_modulus.cpp CONTENT "${CMAKE_MATCH_1}")
add_executable(oedo-guide ../cli/main.cpp ${CMAKE_CURRENT_BINARY_DIR}/power_modulus.cpp)
get_directory_property(laws DIRECTORY ../models DEFINITION compression_laws)
oedo_list_laws(oedo-guide compression ${laws} power_modulus)
target_link_libraries(oedo-guide PRIVATE oedo_cli oedo_all_layers)
