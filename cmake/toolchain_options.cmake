# How everything is compiled, and where it goes.
option(GLIDETRACE_LIBRARIES_ONLY "Build just the libraries that a title loads, with no dependencies at run time" OFF)
option(GLIDETRACE_WARNINGS_AS_ERRORS "Treat the compiler's warnings as errors" OFF)
set(GLIDETRACE_SANITIZE "" CACHE STRING "A list for -fsanitize=, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Every host has to round each float operation alike, or pictures would differ between them.
add_compile_options(-ffp-contract=off -ffunction-sections -fdata-sections)
add_link_options(LINKER:--gc-sections)
add_compile_definitions(_FILE_OFFSET_BITS=64)
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
  # Old titles keep the stack aligned to 4 bytes only.
  add_compile_options(-msse2 -mfpmath=sse -mstackrealign)
endif()

set(warnings -Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion -Wnon-virtual-dtor -Wno-missing-field-initializers)
if(GLIDETRACE_WARNINGS_AS_ERRORS)
  list(APPEND warnings -Werror)
endif()
add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:${warnings}>")

if(GLIDETRACE_SANITIZE)
  add_compile_options(-fsanitize=${GLIDETRACE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -O1 -g1)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${GLIDETRACE_SANITIZE})
endif()
