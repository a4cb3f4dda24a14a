# The other libraries of the tool for Windows. Debian builds none of them for MinGW, so they are compiled here from its
# source packages.
header_dependency(cli11 CLI/CLI.hpp)
header_dependency(json nlohmann/json.hpp)
header_dependency(stb stb/stb_image.h)

set(packages dwarfutils libpng1.6 tre)
if(CMAKE_SIZEOF_VOID_P EQUAL 8)
  list(APPEND packages freetype glfw3 imgui)
endif()
set(zstd_source ${GLIDETRACE_ZSTD_SOURCE})
if(NOT zstd_source)
  set(zstd_source ${GLIDETRACE_SOURCES}/libzstd)
  list(APPEND packages libzstd)
elseif(NOT EXISTS ${zstd_source}/lib/zstd.h)
  message(FATAL_ERROR "GLIDETRACE_ZSTD_SOURCE is ${zstd_source}, which has no lib/zstd.h")
endif()
execute_process(COMMAND ${CMAKE_CURRENT_LIST_DIR}/apt_fetch source ${GLIDETRACE_SOURCES} ${packages} RESULT_VARIABLE failure)
if(failure)
  message(FATAL_ERROR "apt could not fetch the sources of ${packages}; unpack each into a folder of its name in ${GLIDETRACE_SOURCES}")
endif()

file(GLOB zstd_files ${zstd_source}/lib/common/*.c ${zstd_source}/lib/compress/*.c ${zstd_source}/lib/decompress/*.c)
add_library(zstd STATIC ${zstd_files})
set_target_properties(zstd PROPERTIES UNITY_BUILD OFF)
target_compile_definitions(zstd PRIVATE ZSTD_DISABLE_ASM)
target_include_directories(zstd SYSTEM PUBLIC ${zstd_source}/lib)
dependency(zstd zstd)

# Headers that the libraries' own builds would make.
set(configured ${PROJECT_BINARY_DIR}/configured_headers)

# FILES are patterns within FOLDER, and EXCEPT is a regular expression.
function(source_dependency name)
  cmake_parse_arguments(PARSE_ARGV 1 its "" "FOLDER;EXCEPT" "FILES;HEADERS;DEFINES;NEEDS")
  list(TRANSFORM its_FILES PREPEND ${GLIDETRACE_SOURCES}/${its_FOLDER}/)
  list(TRANSFORM its_HEADERS PREPEND ${GLIDETRACE_SOURCES}/)
  file(GLOB files ${its_FILES})
  if(its_EXCEPT)
    list(FILTER files EXCLUDE REGEX "(${its_EXCEPT})[^/]*$")
  endif()
  add_library(their_${name} STATIC ${files})
  set_target_properties(their_${name} PROPERTIES UNITY_BUILD OFF)
  target_compile_options(their_${name} PRIVATE -w -O1)
  file(MAKE_DIRECTORY ${configured}/${name})
  target_include_directories(their_${name} SYSTEM PUBLIC ${configured}/${name} ${its_HEADERS})
  target_compile_definitions(their_${name} PRIVATE ${its_DEFINES})
  target_link_libraries(their_${name} PUBLIC ${its_NEEDS})
  dependency(${name} their_${name})
endfunction()

configure_file(${GLIDETRACE_SOURCES}/libpng1.6/scripts/pnglibconf.h.prebuilt ${configured}/png/pnglibconf.h COPYONLY)
source_dependency(png FOLDER libpng1.6 FILES png*.c EXCEPT pngtest HEADERS libpng1.6 NEEDS z)

file(CONFIGURE OUTPUT ${configured}/regex/tre-config.h CONTENT "#define HAVE_SYS_TYPES_H 1\n#define TRE_VERSION \"\"\n")
source_dependency(regex FOLDER tre/lib FILES reg*.c tre-*.c EXCEPT tre-match-approx HEADERS tre/lib
                  DEFINES TRE_REGEX_T_FIELD=value HAVE_ISASCII)

file(CONFIGURE OUTPUT ${configured}/dwarf/config.h CONTENT "#include <stdint.h>\n#include <stdlib.h>\n#include <unistd.h>\n")
source_dependency(dwarf FOLDER dwarfutils/libdwarf FILES dwarf*.c crc32.c malloc_check.c pro_encode_nm.c EXCEPT _test
                  HEADERS dwarfutils DEFINES PACKAGE_VERSION="" HAVE_ZLIB HAVE_ZLIB_H NEEDS z)

if(CMAKE_SIZEOF_VOID_P EQUAL 4)
  return()
endif()

source_dependency(glfw FOLDER glfw3/src HEADERS glfw3/include DEFINES _GLFW_WIN32
                  FILES context.c init.c input.c monitor.c vulkan.c window.c win32_*.c wgl_*.c egl_*.c osmesa_*.c)
target_compile_options(their_glfw PRIVATE -UWIN32_LEAN_AND_MEAN)

file(CONFIGURE OUTPUT ${configured}/freetype/modules.h CONTENT [[
FT_USE_MODULE(FT_Module_Class, autofit_module_class)
FT_USE_MODULE(FT_Driver_ClassRec, tt_driver_class)
FT_USE_MODULE(FT_Driver_ClassRec, cff_driver_class)
FT_USE_MODULE(FT_Module_Class, psaux_module_class)
FT_USE_MODULE(FT_Module_Class, psnames_module_class)
FT_USE_MODULE(FT_Module_Class, pshinter_module_class)
FT_USE_MODULE(FT_Module_Class, sfnt_module_class)
FT_USE_MODULE(FT_Renderer_Class, ft_smooth_renderer_class)
]])
source_dependency(freetype FOLDER freetype/src HEADERS freetype/include NEEDS z
                  DEFINES FT2_BUILD_LIBRARY FT_CONFIG_OPTION_SYSTEM_ZLIB FT_CONFIG_MODULES_H=<modules.h>
                  FILES base/ftbase.c base/ftbitmap.c base/ftdebug.c base/ftinit.c base/ftmm.c base/ftsynth.c
                        base/ftsystem.c autofit/autofit.c cff/cff.c gzip/ftgzip.c psaux/psaux.c pshinter/pshinter.c
                        psnames/psnames.c sfnt/sfnt.c smooth/smooth.c truetype/truetype.c)

source_dependency(imgui FOLDER imgui EXCEPT imgui_demo HEADERS imgui imgui/misc/cpp imgui/misc/freetype
                  FILES imgui*.cpp misc/cpp/*.cpp misc/freetype/*.cpp backends/imgui_impl_glfw.cpp
                        backends/imgui_impl_opengl3.cpp
                  DEFINES IMGUI_ENABLE_FREETYPE NEEDS deps::freetype deps::glfw opengl32 imm32)
dependency(fonts gdi32)
