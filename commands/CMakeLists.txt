file(GLOB sources CONFIGURE_DEPENDS *.cpp)
oedo_component(commands ${sources})
oedo_compile_by_folder(commands)
# Privately, so that a front end sees no header but those of this folder.
target_link_libraries(oedo_commands PRIVATE oedo_report oedo_verification)

# The tests and benchmarks make typed requests, and so see every layer.
add_library(oedo_all_layers INTERFACE)
target_link_libraries(oedo_all_layers INTERFACE oedo_commands oedo_report oedo_verification)
