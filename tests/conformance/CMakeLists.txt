add_library(world_geometry STATIC client/world.cpp)
target_include_directories(world_geometry PUBLIC ${PROJECT_SOURCE_DIR})

foreach(api glide2 glide3)
  add_library(${api}_client STATIC client/${api}.cpp client/glide_world.cpp)
  target_link_libraries(${api}_client PUBLIC world_geometry title_scene)
  add_executable(${api}_scenes scenes/color.cpp scenes/depth.cpp scenes/${api}_only.cpp scenes/grid.cpp scenes/lfb.cpp
                 scenes/primitives.cpp scenes/textures.cpp scenes/texturing.cpp)
  target_link_libraries(${api}_scenes PRIVATE ${api}_client title_scene)
endforeach()
target_compile_definitions(glide2_client PUBLIC GLIDE2)
target_link_libraries(glide2_client PUBLIC ${CMAKE_DL_LIBS})
target_link_libraries(glide3_client PUBLIC glide3x)

add_executable(glide2_habits habits/drawing.cpp habits/habit.cpp habits/lfb.cpp habits/lifetime.cpp)
target_link_libraries(glide2_habits PRIVATE glide2_client title_scene Threads::Threads)

set(titles glide2_scenes glide3_scenes glide2_habits)
set_target_properties(${titles} PROPERTIES SKIP_BUILD_RPATH ON RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/titles)

add_test_program(conformance_tests conformance_test.cpp frame.cpp frame_test.cpp)
target_link_libraries(conformance_tests PRIVATE test_shell)
target_compile_definitions(conformance_tests PRIVATE REFERENCE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/references"
                           FAILURE_FOLDER="${PROJECT_BINARY_DIR}/tests/failed_scenes")
add_dependencies(conformance_tests glidetrace ${titles})

add_subdirectory(bench)
