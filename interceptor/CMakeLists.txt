# What needs none of a library's exports, and so can be tested alone.
add_library(interceptor_inputs STATIC glide/argument_capture.cpp settings.cpp)
target_link_libraries(interceptor_inputs PUBLIC backend)

add_library(interceptor STATIC
  call_stack.cpp
  caller_finder.cpp
  frame_clock.cpp
  live_view.cpp
  recorder.cpp
  session.cpp
  trace_creation.cpp)
target_sources(interceptor PRIVATE title_code_$<IF:$<PLATFORM_ID:Windows>,windows,posix>.cpp)
target_link_libraries(interceptor PUBLIC interceptor_inputs)

add_library(glide_interceptor STATIC
  glide/forwarding_device.cpp
  glide/glide_session.cpp
  glide/lfb_shadow.cpp
  glide/lfb_tracker.cpp
  glide/outputs.cpp
  glide/software_device.cpp)
target_link_libraries(glide_interceptor PUBLIC interceptor)

set(GLIDETRACE_WINE_FOLDER ${GLIDETRACE_LIBRARY_FOLDER}/wine CACHE PATH "Where the DLLs for `glidetrace trace` go")

# For a library that a title loads. It exports what the version script lists, and its own references stay its own.
function(link_as_guest target version_script)
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${version_script})
  target_link_options(${target} PRIVATE LINKER:--version-script=${version_script}
                      LINKER:-Bsymbolic LINKER:-z,nodelete LINKER:--as-needed)
  if(NOT GLIDETRACE_SANITIZE)
    # Old titles bring a C++ library of their own time.
    target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc LINKER:-z,defs)
  endif()
endfunction()

# The first name is the library's own, and the others are links to it.
function(add_unix_library target api name)
  add_library(${target} SHARED glide/exports.cpp process_posix.cpp glide/side_exports.cpp)
  write_version_script(${api} ${CMAKE_CURRENT_BINARY_DIR}/${target}.map)
  set_target_properties(${target} PROPERTIES PREFIX "" SUFFIX "" OUTPUT_NAME ${name}
                        LIBRARY_OUTPUT_DIRECTORY ${GLIDETRACE_LIBRARY_FOLDER})
  link_as_guest(${target} ${CMAKE_CURRENT_BINARY_DIR}/${target}.map)
  file(MAKE_DIRECTORY ${GLIDETRACE_LIBRARY_FOLDER})
  foreach(link IN LISTS ARGN)
    file(CREATE_LINK ${name} ${GLIDETRACE_LIBRARY_FOLDER}/${link} SYMBOLIC)
  endforeach()
endfunction()

# For a library that programs are linked to with a plain -L and -l. The build's own goes by its whole path, so that such a
# program runs as it is. An installed tree can be moved, and there pkg-config gives the program an rpath: that copy is
# TARGET_to_install. Both are of the objects of TARGET_exports, and export what TARGET.map lists.
function(add_linked_library target name)
  set(copies ${target})
  if(NOT GLIDETRACE_LIBRARIES_ONLY)
    list(APPEND copies ${target}_to_install)
  endif()
  foreach(copy IN LISTS copies)
    set(folder ${CMAKE_CURRENT_BINARY_DIR})
    set(soname lib${name}.so)
    if(copy STREQUAL target)
      set(folder ${GLIDETRACE_LIBRARY_FOLDER})
      if(NOT GLIDETRACE_LIBRARIES_ONLY)
        set(soname ${folder}/${soname})
      endif()
    endif()
    add_library(${copy} SHARED)
    target_link_libraries(${copy} PRIVATE ${target}_exports)
    set_target_properties(${copy} PROPERTIES OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${folder} NO_SONAME ON)
    target_link_options(${copy} PRIVATE "-Xlinker" "-soname=${soname}")
    link_as_guest(${copy} ${CMAKE_CURRENT_BINARY_DIR}/${target}.map)
  endforeach()
endfunction()

# It exports what TARGET.def lists.
function(add_windows_library target name)
  add_library(${target} SHARED ${ARGN} ${CMAKE_CURRENT_BINARY_DIR}/${target}.def)
  set_target_properties(${target} PROPERTIES PREFIX "" OUTPUT_NAME ${name})
  ship(${target} "glidetrace's recording ${name}.dll")

  # A copy that Wine takes for one of its own, by the words that follow the DOS header.
  set(copy ${GLIDETRACE_WINE_FOLDER}/${name}.dll)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/wine_mark "Wine builtin DLL")
  add_custom_command(OUTPUT ${copy} DEPENDS ${target} VERBATIM
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:${target}> ${copy}
    COMMAND dd if=wine_mark of=${copy} bs=32 seek=2 conv=sync,notrunc status=none)
  add_custom_target(${target}_for_wine ALL DEPENDS ${copy})
endfunction()

function(add_glide_dll target api name)
  write_def_file(${api} ${CMAKE_CURRENT_BINARY_DIR}/${target}.def)
  add_windows_library(${target} ${name} glide/exports.cpp process_windows.cpp glide/side_exports.cpp
                      glide/wrapper_exports_windows.cpp)
  target_link_libraries(${target} PRIVATE last_thread)
endfunction()

if(WIN32)
  # What a DLL needs to work on after Windows has killed the other threads.
  add_library(last_thread OBJECT orphaned_locks_windows.cpp own_heap_windows.cpp)
  target_link_libraries(last_thread PUBLIC format)
  foreach(function malloc calloc realloc free pthread_mutex_lock pthread_spin_lock)
    target_link_options(last_thread INTERFACE LINKER:--wrap=${function})
  endforeach()

  add_glide_dll(glide211x 211 glide)
  add_glide_dll(glide2x 2 glide2x)
  add_glide_dll(glide3x 3 glide3x)
  add_subdirectory(hooks_windows)
else()
  add_unix_library(glide211x 211 libglide.so.1)
  add_unix_library(glide2x 2 libglide.so.2 libglide2x.so libglide2x.so.2 libglide.so)
  add_unix_library(glide3x 3 libglide3.so.3 libglide3.so libglide3x.so libglide3x.so.3 libglide.so.3)
  add_subdirectory(hooks)
  add_subdirectory(iris)
endif()
add_subdirectory(redline)
foreach(api 2 3 211)
  target_compile_definitions(glide${api}x PRIVATE GLIDETRACE_API=${api})
  target_link_libraries(glide${api}x PRIVATE glide_interceptor)
endforeach()
