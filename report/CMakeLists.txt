file(GLOB sources CONFIGURE_DEPENDS *.cpp */*.cpp)
oedo_component(report ${sources})
oedo_compile_by_folder(report)
target_link_libraries(oedo_report PUBLIC oedo_formats)

# Plotly is fetched by its lock file into the build folder, and built into the program.
set(packages ${CMAKE_CURRENT_BINARY_DIR}/packages)
set(plotly ${packages}/node_modules/plotly.js-cartesian-dist-min/plotly-cartesian.min.js)
set(OEDO_PLOTLY ${plotly} PARENT_SCOPE)
set(OEDO_PLOTLY_LICENCE ${packages}/node_modules/plotly.js-cartesian-dist-min/LICENSE PARENT_SCOPE)
oedo_npm_packages(page ${packages} ${plotly})
oedo_embed(oedo_report report_assets ${plotly} page/report.js page/report.css)
oedo_embed(oedo_report sheet_style reduction/sheet.css)
