# oedo_component(NAME sources...) makes the library oedo_NAME from the current folder.
# Its headers are reached as "NAME/header.hpp" through a link that only its dependants can see,
# so an include against the direction of the layers does not compile.
function(oedo_component name)
  add_library(oedo_${name} STATIC ${ARGN})
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/${name} SYMBOLIC)
  target_include_directories(oedo_${name} PUBLIC ${root})
endfunction()
