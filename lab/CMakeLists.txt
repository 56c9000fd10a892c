file(GLOB sources CONFIGURE_DEPENDS *.cpp */*.cpp)
oedo_component(lab ${sources})
oedo_compile_by_folder(lab)
target_link_libraries(oedo_lab PUBLIC oedo_models)
