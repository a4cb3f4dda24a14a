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

add_library(iris_gl_exports OBJECT exports.cpp ../process_posix.cpp)
target_link_libraries(iris_gl_exports PUBLIC iris_interceptor)
write_iris_version_script(${CMAKE_CURRENT_BINARY_DIR}/iris_gl.map)
add_linked_library(iris_gl gl)

if(NOT GLIDETRACE_LIBRARIES_ONLY)
  add_dependencies(iris_gl glidetrace-window)
  add_subdirectory(headers)
endif()
