# What `glidetrace trace` puts into every process, in hooks/PLATFORM, where PLATFORM is as the loader names the CPU.
set(hooks_folder ${GLIDETRACE_LIBRARY_FOLDER}/hooks)
add_custom_target(hooks ALL)

function(add_small_library target folder name)
  add_library(${target} SHARED ${ARGN})
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${folder}
                        SKIP_BUILD_RPATH ON LINKER_LANGUAGE C)
  target_compile_options(${target} PRIVATE -fno-exceptions -fno-sanitize=all -U_GLIBCXX_ASSERTIONS)
  target_link_options(${target} PRIVATE -fno-sanitize=all LINKER:--as-needed LINKER:-z,defs)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  add_dependencies(hooks ${target})
endfunction()

function(link_platforms folder)
  file(MAKE_DIRECTORY ${hooks_folder})
  foreach(platform IN LISTS ARGN)
    file(CREATE_LINK ${folder} ${hooks_folder}/${platform} SYMBOLIC)
  endforeach()
endfunction()

set(own_folder ${hooks_folder}/${CMAKE_SYSTEM_PROCESSOR})
add_small_library(audit_hook ${own_folder} audit audit.cpp elf_file.cpp loaded_object.cpp static_tls.cpp)
add_small_library(preload_hook ${own_folder} preload child_environment.cpp early_tls.cpp preload.cpp)

# A front is loaded in place of a title's library when there is a driver. It has nothing of its own, and needs two names
# that audit.cpp turns into our library and the driver, so that the title finds what we lack in the driver.
function(add_empty_library target folder name)
  add_small_library(${target} ${folder} ${name} empty.c)
  target_link_options(${target} PRIVATE -nostdlib LINKER:--no-as-needed LINKER:-z,nodelete)
endfunction()
add_empty_library(driver_name ${CMAKE_CURRENT_BINARY_DIR} glidetrace-driver)
function(add_front library file)
  add_empty_library(${library}_name ${CMAKE_CURRENT_BINARY_DIR} glidetrace-${library})
  add_empty_library(${library}_front ${own_folder} ${file})
  target_link_libraries(${library}_front PRIVATE ${library}_name driver_name)
endfunction()
foreach(api 2 3 211)
  add_front(glide${api} front${api})
endforeach()
add_front(iris front_iris)

if(CMAKE_SYSTEM_PROCESSOR STREQUAL i686 AND GLIDETRACE_LIBRARIES_ONLY)
  # With the 32-bit libraries, `glidetrace trace` takes this folder, which leads to the hooks of both widths.
  link_platforms(i686 i586)
  link_platforms(../../hooks/x86_64 x86_64 haswell xeon_phi)
elseif(CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  link_platforms(x86_64 haswell xeon_phi)
  # The loader complains of a hook that is missing. These do nothing, and need no 32-bit C library to be built.
  link_platforms(i686 i586)
  foreach(name audit preload)
    add_small_library(idle_${name}_hook ${hooks_folder}/i686 ${name} idle.c)
    target_compile_options(idle_${name}_hook PRIVATE -m32)
    target_link_options(idle_${name}_hook PRIVATE -m32 -nostdlib)
  endforeach()
endif()
