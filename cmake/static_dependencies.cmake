# The dependencies of a port's libraries. All but zstd are compiled from the headers that the host has.

# A cross compiler must not see the rest of /usr/include, so it gets a folder of links.
set(borrowed ${PROJECT_BINARY_DIR}/borrowed_headers)
file(MAKE_DIRECTORY ${borrowed})

function(header_dependency name header)
  find_path(${name}_INCLUDE_DIR ${header} PATHS /usr/include /usr/local/include REQUIRED)
  string(REGEX REPLACE "/.*" "" top ${header})
  file(CREATE_LINK ${${name}_INCLUDE_DIR}/${top} ${borrowed}/${top} SYMBOLIC)
  dependency(${name})
  target_include_directories(deps_${name} SYSTEM INTERFACE ${borrowed})
  target_compile_definitions(deps_${name} INTERFACE ${ARGN})
endfunction()

header_dependency(fmt_headers fmt/core.h)
target_link_libraries(fmt_archive PUBLIC deps::fmt_headers)
header_dependency(spdlog spdlog/logger.h $<$<PLATFORM_ID:Windows>:SPDLOG_WCHAR_FILENAMES>)
header_dependency(xxhash xxhash.h XXH_INLINE_ALL)
header_dependency(protozero protozero/pbf_reader.hpp)
header_dependency(highway hwy/highway.h HWY_STATIC_DEFINE)

if(GLIDETRACE_RASTER_TEST_ONLY) # It links nothing that calls zstd.
  header_dependency(zstd zstd.h)
  header_dependency(zstd_errors zstd_errors.h)
  return()
elseif(NOT WIN32)
  find_library(ZSTD_LIBRARY libzstd.a REQUIRED)
  dependency(zstd ${ZSTD_LIBRARY})
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/windows_dependencies.cmake)
