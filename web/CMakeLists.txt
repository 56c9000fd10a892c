add_executable(engine bridge.cpp)
target_link_libraries(engine PRIVATE oedo_commands)
target_link_options(engine PRIVATE --no-entry --js-library=${CMAKE_CURRENT_SOURCE_DIR}/library.js -lworkerfs.js
  -sMODULARIZE -sEXPORT_NAME=createOedo -sENVIRONMENT=worker -sDYNAMIC_EXECUTION=0 -sFORCE_FILESYSTEM
  -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=32MB -sTOTAL_STACK=8MB -sASSERTIONS=0
  -sEXPORTED_FUNCTIONS=_oedo_ask,_malloc,_free -sEXPORTED_RUNTIME_METHODS=FS,allocateUTF8,UTF8ToString)
set_property(TARGET engine PROPERTY LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/library.js)

# One precompiled header for the files that are compiled for speed, and one for the rest.
target_precompile_headers(oedo_models PRIVATE old_library.hpp)
target_precompile_headers(oedo_text PRIVATE old_library.hpp <fmt/format.h>)
foreach(name models solver lab studies)
  target_compile_options(oedo_${name} PRIVATE -O3)
endforeach()
target_compile_options(oedo_text PRIVATE -O2)
target_compile_options(engine PRIVATE -O2)
foreach(name solver lab studies)
  target_precompile_headers(oedo_${name} REUSE_FROM oedo_models)
endforeach()
foreach(name formats report verification commands)
  target_precompile_headers(oedo_${name} REUSE_FROM oedo_text)
endforeach()

set(packages ${CMAKE_CURRENT_BINARY_DIR}/packages)
oedo_npm_packages(. ${packages} ${packages}/node_modules/esbuild/package.json)
file(GLOB parts CONFIGURE_DEPENDS page/* ../report/page/report.*)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/oedo.html
  COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/assemble.mjs $<TARGET_FILE:engine> ${packages} ${OEDO_PLOTLY}
    ${PROJECT_BINARY_DIR}/oedo.html oedo=${PROJECT_SOURCE_DIR}/LICENSE Plotly.js=${OEDO_PLOTLY_LICENCE} CED=${OEDO_CED_LICENCE}
    Expat=${sources}/expat/expat/COPYING libzip=${sources}/libzip/LICENSE pugixml=${sources}/pugixml/LICENSE.md zlib=${sources}/zlib/LICENSE
  DEPENDS engine assemble.mjs ${parts} ${packages}/node_modules/esbuild/package.json
  VERBATIM)
add_custom_target(page ALL DEPENDS ${PROJECT_BINARY_DIR}/oedo.html)
