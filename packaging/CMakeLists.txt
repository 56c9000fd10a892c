# cmake --install, and the two Debian packages that scripts/package makes.
install(TARGETS oedo COMPONENT base)
if(OEDO_AXISYMMETRIC)
  install(TARGETS oedo_axisymmetric DESTINATION ${OEDO_MODULE_FOLDER} COMPONENT axisymmetric)
  # On a cluster deal.II and PETSc are seldom where the loader looks.
  set_target_properties(oedo_axisymmetric PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()

set(manual ${CMAKE_CURRENT_BINARY_DIR}/oedo.1)
add_custom_command(OUTPUT ${manual}
  COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/make-manual $<TARGET_FILE:oedo> ${manual}
  DEPENDS oedo make-manual
  VERBATIM)
add_custom_target(manual ALL DEPENDS ${manual})
install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT base)
install(FILES completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME oedo COMPONENT base)
install(DIRECTORY ../docs DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT base)
install(FILES ../README.md ../CITATION.cff ../LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT base)
install(FILES ${OEDO_PLOTLY_LICENCE} DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME LICENSE.plotly COMPONENT base)
install(FILES ${OEDO_CED_LICENCE} DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME LICENSE.ced COMPONENT base)
# scripts/build-web makes the page, and scripts/package always runs that.
install(FILES ${PROJECT_BINARY_DIR}/web/oedo.html DESTINATION ${CMAKE_INSTALL_DATADIR}/oedo COMPONENT base OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The oedo contributors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_BASE_PACKAGE_NAME oedo)
set(CPACK_DEBIAN_BASE_PACKAGE_SUGGESTS oedo-axisymmetric)
set(CPACK_DEBIAN_BASE_DESCRIPTION "Simulates oedometer tests and layered ground, and reduces and fits laboratory data.")
set(CPACK_DEBIAN_AXISYMMETRIC_PACKAGE_NAME oedo-axisymmetric)
set(CPACK_DEBIAN_AXISYMMETRIC_PACKAGE_DEPENDS "oedo (= ${PROJECT_VERSION}), openmpi-bin")
set(CPACK_DEBIAN_AXISYMMETRIC_DESCRIPTION "The finite-element engine, for radial and vertical flow in free strain.")
include(CPack)
