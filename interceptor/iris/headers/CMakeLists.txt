# What a program needs to be built: include/gl and share/pkgconfig, laid out as they are when installed.
add_executable(write_iris_header write_header.cpp)
target_link_libraries(write_iris_header PRIVATE format)
set_target_properties(write_iris_header PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

set(folder ${PROJECT_BINARY_DIR}/include/gl)
file(MAKE_DIRECTORY ${folder})
set(headers gl.h device.h feed.h get.h)
foreach(name IN LISTS headers)
  set(form ${CMAKE_CURRENT_SOURCE_DIR}/${name}.in)
  add_custom_command(OUTPUT ${folder}/${name} DEPENDS write_iris_header ${form} VERBATIM
    COMMAND write_iris_header ${form} ${folder}/${name})
endforeach()
list(TRANSFORM headers PREPEND ${folder}/)
configure_file(irisgl.pc.in ${PROJECT_BINARY_DIR}/share/pkgconfig/irisgl.pc @ONLY)
add_custom_target(iris_headers ALL DEPENDS ${headers})
