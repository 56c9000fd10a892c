find_program(NPM npm REQUIRED)

# oedo_npm_packages(SOURCE FOLDER FILE [others...]) installs the packages of SOURCE/package-lock.json into FOLDER when something
# depends on FILE or the others, which are theirs.
function(oedo_npm_packages source folder file)
  set(manifests ${CMAKE_CURRENT_SOURCE_DIR}/${source}/package.json ${CMAKE_CURRENT_SOURCE_DIR}/${source}/package-lock.json)
  file(MAKE_DIRECTORY ${folder})
  add_custom_command(OUTPUT ${file} ${ARGN}
    COMMAND ${CMAKE_COMMAND} -E copy ${manifests} ${folder}
    COMMAND ${NPM} ci --ignore-scripts --no-audit --no-fund --loglevel=error
    COMMAND ${CMAKE_COMMAND} -E touch ${file} ${ARGN}
    WORKING_DIRECTORY ${folder}
    DEPENDS ${manifests}
    COMMENT "Fetching the npm packages of ${source}"
    VERBATIM)
endfunction()
