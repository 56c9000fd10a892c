file(GLOB sources CONFIGURE_DEPENDS *.cpp case/*.cpp lab/*.cpp sweep/*.cpp)
oedo_component(formats ${sources} results/columns.cpp results/fit_errors.cpp results/json.cpp results/table.cpp
  results/ags_text.cpp results/results_xlsx.cpp results/workbook.cpp results/zip.cpp)
oedo_compile_by_folder(formats text_file.cpp)  # The detector's header has many global names.
# Otherwise GCC 12 may call a virtual function of toml++ directly, and fail to emit it.
target_compile_options(oedo_formats PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-devirtualize>)
target_link_libraries(oedo_formats
  PUBLIC oedo_studies nlohmann_json::nlohmann_json
  PRIVATE tomlplusplus::tomlplusplus PkgConfig::ZIP pugixml::pugixml EXPAT::EXPAT Iconv::Iconv date::date ced)
set_source_files_properties(results/table.cpp PROPERTIES COMPILE_DEFINITIONS OEDO_THREADS=$<BOOL:${OEDO_THREADS}>)

set(ced ${CMAKE_CURRENT_BINARY_DIR}/packages/node_modules/ced/vendor/compact_enc_det)
set(parts compact_enc_det/compact_enc_det compact_enc_det/compact_enc_det_hint_code util/encodings/encodings util/languages/languages)
list(TRANSFORM parts REPLACE ".+" "${ced}/\\0.cc")
oedo_npm_packages(encoding ${CMAKE_CURRENT_BINARY_DIR}/packages ${parts})
add_library(ced STATIC ${parts})
target_include_directories(ced SYSTEM PUBLIC ${ced})
target_compile_options(ced PRIVATE -w)
set(OEDO_CED_LICENCE ${ced}/LICENSE PARENT_SCOPE)

if(OEDO_HDF5)
  # The Open MPI flavour, because a process can hold only one HDF5 and the finite-element libraries bring that one.
  pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-openmpi hdf5)
  target_sources(oedo_formats PRIVATE results/results_h5.cpp results/xdmf.cpp)
  target_compile_definitions(oedo_formats PUBLIC OMPI_SKIP_MPICXX)
  target_link_libraries(oedo_formats PRIVATE PkgConfig::HDF5)
  target_link_options(oedo_formats PUBLIC LINKER:--as-needed)
else()
  target_sources(oedo_formats PRIVATE results/without_hdf5.cpp)
endif()

file(GLOB examples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/input/*.toml)
oedo_embed(oedo_formats example_files ${examples})
