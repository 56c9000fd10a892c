# The libraries of the browser's build, under the names that find_package gives them elsewhere.

# Every library is compiled for speed only where a solve or a fit spends its time: see web/CMakeLists.txt.
set(CMAKE_CXX_FLAGS_RELEASE "-O1 -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
add_compile_options(-fwasm-exceptions -msimd128)
add_link_options(-fwasm-exceptions -msimd128)

# Debian's header-only libraries serve as they are. They are linked to from here, to keep the host's C library out.
set(headers ${PROJECT_BINARY_DIR}/headers)
file(MAKE_DIRECTORY ${headers})
foreach(folder boost concepts date eigen3/Eigen eigen3/unsupported fast_float fmt meta nlohmann range std toml++)
  get_filename_component(name ${folder} NAME)
  file(CREATE_LINK /usr/include/${folder} ${headers}/${name} SYMBOLIC)
endforeach()
include_directories(SYSTEM ${headers})
foreach(name Boost::headers date::date Eigen3::Eigen Iconv::Iconv nlohmann_json::nlohmann_json)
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

file(CONFIGURE OUTPUT expat/expat_config.h CONTENT "#define BYTEORDER 1234\n#define XML_GE 0\n#define XML_POOR_ENTROPY\n")
set(expat ${sources}/expat/expat)
add_library(expat STATIC ${expat}/lib/xmlparse.c ${expat}/lib/xmlrole.c ${expat}/lib/xmltok.c)
target_include_directories(expat SYSTEM PUBLIC ${expat}/lib PRIVATE ${PROJECT_BINARY_DIR}/expat)
add_library(EXPAT::EXPAT ALIAS expat)

set(parts adler32 crc32 deflate inffast inflate inftrees trees zutil)
list(TRANSFORM parts REPLACE ".+" "${sources}/zlib/\\0.c")
add_library(zlib STATIC ${parts})
target_include_directories(zlib PUBLIC ${sources}/zlib)

# libzip's own build takes minutes to ask Emscripten what is known here. It is built without encryption, and gives its
# errors as numbers.
set(zip ${PROJECT_BINARY_DIR}/libzip)
foreach(bits 8 16 32 64)
  set(ZIP_INT${bits}_T int${bits}_t)
  set(ZIP_UINT${bits}_T uint${bits}_t)
endforeach()
set(LIBZIP_TYPES_INCLUDE "#include <inttypes.h>")
configure_file(${sources}/libzip/cmake-zipconf.h.in ${zip}/zipconf.h)
file(CONFIGURE OUTPUT ${zip}/errors.c
  CONTENT "const char* const _zip_err_str[1] = {0};\nconst int _zip_err_type[1] = {0};\nconst int _zip_nerr_str = 0;\n")
file(CONFIGURE OUTPUT ${zip}/config.h CONTENT "#include <zipconf.h>\n#define SIZEOF_OFF_T 8\n#define SIZEOF_SIZE_T 4\n")
file(GLOB parts ${sources}/libzip/lib/*.c)
list(FILTER parts EXCLUDE REGEX "(_crypto_|win32|_uwp|winzip|_bzip2|_xz|_zstd)[^/]*$")
add_library(zip STATIC ${parts} ${zip}/errors.c)
set(present FILENO FSEEKO FTELLO LOCALTIME_R MKSTEMP SNPRINTF STDBOOL_H STRCASECMP STRDUP STRINGS_H STRTOLL STRTOULL UNISTD_H)
list(TRANSFORM present PREPEND HAVE_)
target_compile_definitions(zip PRIVATE ${present})
target_include_directories(zip SYSTEM PUBLIC ${sources}/libzip/lib ${zip})
target_link_libraries(zip PRIVATE zlib)
add_library(PkgConfig::ZIP ALIAS zip)

foreach(library toml pugixml expat zlib zip)
  target_compile_options(${library} PRIVATE -w -O2)
endforeach()
