oedo_component(verification axisymmetric_checks.cpp check.cpp coupled_checks.cpp field_checks.cpp ground_checks.cpp radial_checks.cpp
  constant_cv_checks.cpp law_checks.cpp reference_case.cpp stress_checks.cpp vertical_checks.cpp)
target_link_libraries(oedo_verification PUBLIC oedo_formats PRIVATE Eigen3::Eigen)
file(GLOB references CONFIGURE_DEPENDS reference/*.toml reference/*.csv)
oedo_embed(oedo_verification reference_files ${references})
