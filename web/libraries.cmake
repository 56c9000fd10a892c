# The libraries of the browser's build, under the names that find_package gives them elsewhere.

# Every library is compiled for speed only where a solve or a fit spends its time: see web/CMakeLists.txt.
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
add_compile_options(-fwasm-exceptions -msimd128)
add_link_options(-fwasm-exceptions -msimd128)

# Debian's header-only libraries serve as they are. They are linked to from here, to keep the host's C library out.
set(headers ${PROJECT_BINARY_DIR}/headers)
file(MAKE_DIRECTORY ${headers})
foreach(folder boost eigen3/Eigen fast_float fmt nlohmann toml++)
  get_filename_component(name ${folder} NAME)
  file(CREATE_LINK /usr/include/${folder} ${headers}/${name} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${headers})
foreach(name Boost::headers Eigen3::Eigen nlohmann_json::nlohmann_json)
  add_library(${name} INTERFACE IMPORTED)
endforeach()

# The parser is compiled once, and not in every file that includes it.
add_compile_definitions(TOML_HEADER_ONLY=0)
file(CONFIGURE OUTPUT toml.cpp CONTENT "#define TOML_IMPLEMENTATION\n#include <toml++/toml.h>\n")
add_library(toml STATIC ${PROJECT_BINARY_DIR}/toml.cpp)
add_library(tomlplusplus::tomlplusplus ALIAS toml)
add_library(fmt::fmt INTERFACE IMPORTED)
add_compile_definitions(FMT_HEADER_ONLY)

# scripts/build-web has fetched these.
set(sources ${PROJECT_BINARY_DIR}/sources)
add_library(pugixml STATIC ${sources}/pugixml/src/pugixml.cpp)
target_include_directories(pugixml SYSTEM PUBLIC ${sources}/pugixml/src)
add_library(pugixml::pugixml ALIAS pugixml)

set(parts adler32 crc32 deflate inffast inflate inftrees trees zutil)
list(TRANSFORM parts REPLACE ".+" "${sources}/zlib/\\0.c")
add_library(zlib STATIC ${parts})
foreach(library toml pugixml zlib)
  target_compile_options(${library} PRIVATE -w -O2)
endforeach()

include(ExternalProject)
set(zip ${PROJECT_BINARY_DIR}/libzip)
set(unwanted BUILD_SHARED_LIBS BUILD_TOOLS BUILD_REGRESS BUILD_EXAMPLES BUILD_DOC ENABLE_BZIP2 ENABLE_LZMA ENABLE_ZSTD
  ENABLE_GNUTLS ENABLE_MBEDTLS ENABLE_OPENSSL)
# Emscripten takes seconds to link, so libzip's checks only compile, and it is told which functions there are not.
set(absent _CLOSE _DUP _FDOPEN _FILENO _SETMODE _SNPRINTF _STRDUP _STRICMP _STRTOI64 _STRTOUI64 _UMASK _UNLINK ARC4RANDOM
  CLONEFILE EXPLICIT_MEMSET FICLONERANGE GETPROGNAME SETMODE STRICMP)
list(TRANSFORM absent PREPEND HAVE_)
list(APPEND unwanted ${absent})
list(TRANSFORM unwanted REPLACE ".+" "-D\\0=OFF")
ExternalProject_Add(libzip SOURCE_DIR ${sources}/libzip BINARY_DIR ${zip} INSTALL_COMMAND ""
  CMAKE_ARGS --toolchain ${CMAKE_TOOLCHAIN_FILE} -Wno-dev -DCMAKE_BUILD_TYPE=MinSizeRel -DCMAKE_C_FLAGS=-w ${unwanted}
    -DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY -DZLIB_INCLUDE_DIR=${sources}/zlib -DZLIB_LIBRARY=${PROJECT_BINARY_DIR}/libzlib.a
  BUILD_BYPRODUCTS ${zip}/lib/libzip.a
  LOG_CONFIGURE ON LOG_BUILD ON LOG_OUTPUT_ON_FAILURE ON)
file(MAKE_DIRECTORY ${zip})
add_library(PkgConfig::ZIP INTERFACE IMPORTED)
target_include_directories(PkgConfig::ZIP INTERFACE ${sources}/libzip/lib ${zip})
target_link_libraries(PkgConfig::ZIP INTERFACE ${zip}/lib/libzip.a zlib)
add_dependencies(PkgConfig::ZIP libzip)
