cmake_minimum_required(VERSION 3.22)
project(glidetrace VERSION 0.1.0 DESCRIPTION "A frame debugger for 3dfx Glide" LANGUAGES C CXX)

include(cmake/toolchain_options.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(format)
add_subdirectory(backend)
add_subdirectory(interceptor)
if(NOT GLIDETRACE_LIBRARIES_ONLY)
  add_subdirectory(replayer)
endif()
add_subdirectory(examples)

include(CTest)
if(BUILD_TESTING AND NOT GLIDETRACE_LIBRARIES_ONLY)
  add_subdirectory(tests)
endif()
