oedo_component(text digits.cpp escape.cpp format.cpp wording.cpp)
target_link_libraries(oedo_text PUBLIC oedo_models fmt::fmt)
