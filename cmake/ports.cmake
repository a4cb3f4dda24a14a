# The targets `windows` and `linux32`: the libraries for other kinds of program, each from a build of its own.
include(ExternalProject)

# The arguments after the name are further cache entries.
function(add_port name)
  ExternalProject_Add(port_${name}
    SOURCE_DIR ${PROJECT_SOURCE_DIR}
    PREFIX ${PROJECT_BINARY_DIR}/ports
    BINARY_DIR ${PROJECT_BINARY_DIR}/ports/${name}
    CMAKE_CACHE_ARGS
      -DCMAKE_TOOLCHAIN_FILE:FILEPATH=${PROJECT_SOURCE_DIR}/cmake/toolchains/${name}.cmake
      "-DCMAKE_C_COMPILER_LAUNCHER:STRING=${CMAKE_CXX_COMPILER_LAUNCHER}"
      "-DCMAKE_CXX_COMPILER_LAUNCHER:STRING=${CMAKE_CXX_COMPILER_LAUNCHER}"
      -DCMAKE_UNITY_BUILD:BOOL=${CMAKE_UNITY_BUILD}
      -DCMAKE_UNITY_BUILD_BATCH_SIZE:STRING=${CMAKE_UNITY_BUILD_BATCH_SIZE}
      -DGLIDETRACE_LIBRARIES_ONLY:BOOL=ON
      -DGLIDETRACE_TEST_PORTS:BOOL=${GLIDETRACE_TEST_PORTS}
      -DGLIDETRACE_WARNINGS_AS_ERRORS:BOOL=${GLIDETRACE_WARNINGS_AS_ERRORS}
      -DGLIDETRACE_ZSTD_SOURCE:PATH=${GLIDETRACE_ZSTD_SOURCE}
      ${ARGN}
    INSTALL_COMMAND ""
    BUILD_ALWAYS ON
    USES_TERMINAL_BUILD ON
    EXCLUDE_FROM_ALL ON)
endfunction()

# `glidetrace trace` looks for them below the host's own libraries.
add_port(win32 -DGLIDETRACE_LIBRARY_FOLDER:PATH=${PROJECT_BINARY_DIR}/win32
               -DGLIDETRACE_WINE_FOLDER:PATH=${GLIDETRACE_LIBRARY_FOLDER}/wine/i386-windows)
add_port(win64 -DGLIDETRACE_LIBRARY_FOLDER:PATH=${PROJECT_BINARY_DIR}/win64
               -DGLIDETRACE_WINE_FOLDER:PATH=${GLIDETRACE_LIBRARY_FOLDER}/wine/x86_64-windows)
add_port(linux32 -DGLIDETRACE_LIBRARY_FOLDER:PATH=${GLIDETRACE_LIBRARY_FOLDER}/i386)

set(zip_name glidetrace-${PROJECT_VERSION}-windows)
set(zip_folder ${PROJECT_BINARY_DIR}/packages/${zip_name})
set(windows_files glide.dll glide2x.dll glide3x.dll glidetrace.exe driver-host.exe)
list(TRANSFORM windows_files PREPEND win32/ OUTPUT_VARIABLE win32_files)
list(TRANSFORM windows_files PREPEND win64/ OUTPUT_VARIABLE win64_files)
add_custom_target(windows VERBATIM WORKING_DIRECTORY ${PROJECT_BINARY_DIR}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${zip_folder}/win32 ${zip_folder}/win64
  COMMAND ${CMAKE_COMMAND} -E copy ${win32_files} ${zip_folder}/win32
  COMMAND ${CMAKE_COMMAND} -E copy ${win64_files} ${zip_folder}/win64
  COMMAND ${CMAKE_COMMAND} -E copy ${PROJECT_SOURCE_DIR}/LICENSE ${PROJECT_SOURCE_DIR}/docs/capture.md
          ${PROJECT_SOURCE_DIR}/docs/inside-a-title.md ${PROJECT_SOURCE_DIR}/docs/regressions.md ${zip_folder}
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${licence_folder} ${zip_folder}/licences
  COMMAND ${CMAKE_COMMAND} -E chdir packages ${CMAKE_COMMAND} -E tar cf ${zip_name}.zip --format=zip ${zip_name}
  COMMAND ${CMAKE_COMMAND} -E rm -r ${zip_folder})
add_dependencies(windows port_win32 port_win64)
add_custom_target(linux32)
add_dependencies(linux32 port_linux32)
