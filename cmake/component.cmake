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

# oedo_compile_by_folder(NAME [files...]) compiles the sources in each folder of a component as one unit, except for the
# files that are named. Most of the time to compile a file goes into the same library templates, so this is three times
# as fast. It follows that a name that is private to a file must be unique in its folder.
function(oedo_compile_by_folder name)
  get_target_property(sources oedo_${name} SOURCES)
  set_target_properties(oedo_${name} PROPERTIES UNITY_BUILD ${OEDO_BY_FOLDER} UNITY_BUILD_MODE GROUP)
  # GCC takes a source that is included in a unit for a header, and so objects to its private types.
  target_compile_options(oedo_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(GET source FILENAME file)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    if(NOT file IN_LIST ARGN)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()
