# The targets `windows` and `linux32`: the tool for Windows and the libraries for 32-bit Linux, each from a build of its own.
include(ExternalProject)

# A batch size of 0 compiles each target as one file, which is quickest. Further arguments are cache entries.
function(add_port name batch_size)
  ExternalProject_Add(port_${name}
    SOURCE_DIR ${PROJECT_SOURCE_DIR}
    PREFIX ${PROJECT_BINARY_DIR}/ports
    BINARY_DIR ${PROJECT_BINARY_DIR}/ports/${name}
    CMAKE_CACHE_ARGS
      -DCMAKE_TOOLCHAIN_FILE:FILEPATH=${PROJECT_SOURCE_DIR}/cmake/toolchains/${name}.cmake
      "-DCMAKE_C_COMPILER_LAUNCHER:STRING=${CMAKE_CXX_COMPILER_LAUNCHER}"
      "-DCMAKE_CXX_COMPILER_LAUNCHER:STRING=${CMAKE_CXX_COMPILER_LAUNCHER}"
      -DCMAKE_UNITY_BUILD:BOOL=${CMAKE_UNITY_BUILD}
      -DCMAKE_UNITY_BUILD_BATCH_SIZE:STRING=${batch_size}
      -DGLIDETRACE_LIBRARIES_ONLY:BOOL=ON
      -DGLIDETRACE_TEST_PORTS:BOOL=${GLIDETRACE_TEST_PORTS}
      -DGLIDETRACE_WARNINGS_AS_ERRORS:BOOL=${GLIDETRACE_WARNINGS_AS_ERRORS}
      -DGLIDETRACE_ZSTD_SOURCE:PATH=${GLIDETRACE_ZSTD_SOURCE}
      -DGLIDETRACE_SOURCES:PATH=${GLIDETRACE_SOURCES}
      ${ARGN}
    INSTALL_COMMAND ""
    BUILD_ALWAYS ON
    USES_TERMINAL_BUILD ON
    EXCLUDE_FROM_ALL ON)
endfunction()

# `glidetrace trace` looks for them below the host's own libraries.
add_port(win32 0 -DGLIDETRACE_LIBRARY_FOLDER:PATH=${PROJECT_BINARY_DIR}/win32
                 -DGLIDETRACE_WINE_FOLDER:PATH=${GLIDETRACE_LIBRARY_FOLDER}/wine/i386-windows)
add_port(win64 0 -DGLIDETRACE_LIBRARY_FOLDER:PATH=${PROJECT_BINARY_DIR}/win64
                 -DGLIDETRACE_WINE_FOLDER:PATH=${GLIDETRACE_LIBRARY_FOLDER}/wine/x86_64-windows)
add_port(linux32 "${CMAKE_UNITY_BUILD_BATCH_SIZE}" -DGLIDETRACE_LIBRARY_FOLDER:PATH=${GLIDETRACE_LIBRARY_FOLDER}/i386)

add_custom_target(windows VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DBUILD=${PROJECT_BINARY_DIR} -DSOURCES=${GLIDETRACE_SOURCES}
          -DNAME=glidetrace-${PROJECT_VERSION}-windows -P ${PROJECT_SOURCE_DIR}/cmake/windows_zip.cmake)
add_dependencies(windows port_win32 port_win64)
add_custom_target(linux32)
add_dependencies(linux32 port_linux32)
