add_subdirectory(input)

add_library(iris_interceptor STATIC
  argument_capture.cpp
  forwarder.cpp
  iris_session.cpp
  menu_stand_ins.cpp
  objects/object.cpp
  objects/object_store.cpp
  objects/playback.cpp
  objects/viewing_object.cpp)
target_link_libraries(iris_interceptor PUBLIC interceptor iris_backend iris_desk iris_library)

add_library(iris_exports OBJECT exports.cpp ../process_posix.cpp)
target_link_libraries(iris_exports PUBLIC iris_interceptor)
write_iris_version_script(${CMAKE_CURRENT_BINARY_DIR}/libgl.map)

function(add_iris_library target folder soname)
  add_library(${target} SHARED $<TARGET_OBJECTS:iris_exports>)
  target_link_libraries(${target} PRIVATE iris_interceptor)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME gl LIBRARY_OUTPUT_DIRECTORY ${folder} NO_SONAME ON)
  target_link_options(${target} PRIVATE "-Xlinker" "-soname=${soname}")
  link_as_guest(${target} ${CMAKE_CURRENT_BINARY_DIR}/libgl.map)
endfunction()

if(GLIDETRACE_LIBRARIES_ONLY)
  add_iris_library(iris_gl ${GLIDETRACE_LIBRARY_FOLDER} libgl.so)
  return()
endif()
# The build's own goes by its whole path, so that a program which is linked with a plain -L and -lgl runs as it is. An
# installed tree can be moved, and there pkg-config gives the program an rpath.
add_iris_library(iris_gl ${GLIDETRACE_LIBRARY_FOLDER} ${GLIDETRACE_LIBRARY_FOLDER}/libgl.so)
add_iris_library(iris_gl_to_install ${CMAKE_CURRENT_BINARY_DIR} libgl.so)
add_dependencies(iris_gl glidetrace-window)
add_subdirectory(headers)
