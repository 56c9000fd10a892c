oedo_component(text escape.cpp format.cpp wording.cpp)
target_link_libraries(oedo_text PUBLIC oedo_models fmt::fmt)
