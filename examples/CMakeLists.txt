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
