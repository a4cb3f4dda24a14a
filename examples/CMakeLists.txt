# Built as any Glide program is: against 3dfx's headers, with no path to a library built in.
add_executable(temple temple/geometry.cpp temple/main.cpp temple/overlay.cpp temple/scene.cpp temple/textures.cpp)
link_to_glide3(temple)
set_target_properties(temple PROPERTIES SKIP_BUILD_RPATH ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)

add_redline_program(fjord fjord/board.c fjord/main.c fjord/scene.c fjord/textures.c)
set_target_properties(fjord PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)

if(GLIDETRACE_LIBRARIES_ONLY)
  return()
endif()

add_iris_program(orrery orrery/main.c orrery/model.c)
set_target_properties(orrery PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)

# A driver to practise a regression hunt on.
add_library(quirky_driver MODULE quirky_driver.cpp)
link_to_glide3(quirky_driver)
target_link_libraries(quirky_driver PRIVATE ${CMAKE_DL_LIBS})
target_link_options(quirky_driver PRIVATE LINKER:--no-as-needed)
set_target_properties(quirky_driver PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET default
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)

# The manual's examples work from an installed tree too. There these two need the libraries that go with it.
set(orrery_library iris_gl_to_install)
set(fjord_library libredline_to_install libverite_to_install)
foreach(name orrery fjord)
  add_executable(${name}_to_install $<TARGET_OBJECTS:${name}>)
  target_link_libraries(${name}_to_install PRIVATE ${${name}_library} m)
  set_target_properties(${name}_to_install PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE C
                        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/to_install)
endforeach()
set(installed orrery_to_install fjord_to_install quirky_driver)
set_target_properties(${installed} PROPERTIES INSTALL_RPATH $ORIGIN/..)
set_property(TARGET quirky_driver APPEND PROPERTY INSTALL_RPATH /usr/lib/glidetrace) # for a copy of it
install(TARGETS temple ${installed} DESTINATION lib/glidetrace/examples)
add_dependencies(product temple ${installed})
