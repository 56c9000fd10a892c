find_package(deal.II 9.4 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET PETSc)
pkg_search_module(MPI REQUIRED IMPORTED_TARGET ompi-c mpi-c mpich)

add_library(oedo_axisymmetric MODULE
  axis.cpp equations.cpp finite_elements.cpp line.cpp mesh.cpp module.cpp partition.cpp petsc.cpp sampler.cpp
  ../coupled/body.cpp ../coupled/coupled.cpp ../coupled/elements.cpp ../coupled/layout.cpp ../coupled/newton.cpp
  ../coupled/sampler.cpp)
set_target_properties(oedo_axisymmetric PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} CXX_VISIBILITY_PRESET hidden)
target_compile_definitions(oedo_axisymmetric PRIVATE OMPI_SKIP_MPICXX)
target_include_directories(oedo_axisymmetric SYSTEM PRIVATE ${DEAL_II_INCLUDE_DIRS})
target_link_libraries(oedo_axisymmetric PRIVATE oedo_solver ${DEAL_II_TARGET_RELEASE} PkgConfig::PETSC PkgConfig::MPI)
target_link_options(oedo_axisymmetric PRIVATE LINKER:--as-needed LINKER:--exclude-libs,ALL)
