set(title_folder ${PROJECT_BINARY_DIR}/tests/titles)

# Built as any Glide program is, with no path to a library built in.
add_library(title_scene OBJECT titles/scene.cpp)
target_include_directories(title_scene SYSTEM PUBLIC ${GLIDE3_INCLUDE_DIR})
add_executable(title3 titles/extensions.cpp titles/habits.cpp titles/lfb_habits.cpp titles/lives.cpp
               titles/pointers.cpp titles/random_locks.cpp titles/trusting.cpp)
target_link_libraries(title3 PRIVATE title_scene glide3x Threads::Threads)
add_executable(title2 titles/title2.cpp)
target_link_libraries(title2 PRIVATE title_scene glide2x)
add_executable(title211 titles/title211.cpp)
target_link_libraries(title211 PRIVATE title_scene glide211x)
add_executable(reloader titles/reloader.cpp)
target_link_libraries(reloader PRIVATE title_scene ${CMAKE_DL_LIBS})
find_package(X11 REQUIRED)
add_executable(windowed titles/windowed.cpp)
target_link_libraries(windowed PRIVATE title_scene glide3x X11::X11)
foreach(driver odd_driver sloppy_driver)
  add_library(${driver} MODULE titles/${driver}.cpp)
  target_include_directories(${driver} SYSTEM PRIVATE ${GLIDE3_INCLUDE_DIR})
endforeach()
set_target_properties(title2 title211 title3 reloader windowed odd_driver sloppy_driver PROPERTIES SKIP_BUILD_RPATH ON
                      RUNTIME_OUTPUT_DIRECTORY ${title_folder} LIBRARY_OUTPUT_DIRECTORY ${title_folder})

add_library(test_shell STATIC support/drop.cpp support/recording.cpp support/scripted_trace.cpp support/shell.cpp
            support/x_server.cpp ../raster/random_scene.cpp)
target_link_libraries(test_shell PUBLIC replayer GTest::gmock PRIVATE X11::xcb)
target_compile_definitions(test_shell PRIVATE
  PROGRAM_FOLDERS="$<TARGET_FILE_DIR:glidetrace>:$<TARGET_FILE_DIR:temple>:${title_folder}"
  LIBRARY_FOLDER="${GLIDETRACE_LIBRARY_FOLDER}" TITLE_FOLDER="${title_folder}" SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
  WINE_FOLDER="${PROJECT_BINARY_DIR}/tests/under_wine")

add_test_program(end_to_end_tests capture_test.cpp commands_test.cpp every_glide_test.cpp habits_test.cpp
                 live_window_test.cpp window_test.cpp wrapper_test.cpp)
target_link_libraries(end_to_end_tests PRIVATE test_shell PNG::PNG)
add_dependencies(end_to_end_tests glidetrace temple fjord orrery quirky_driver title2 title211 title3 reloader windowed
                 odd_driver sloppy_driver)
# Windows has no such names, Wine's console writes escape codes of its own, and the manual plays on a Linux driver.
repeat_under_wine(end_to_end_tests TESTS Commands.* EXCEPT *NamesThatAreNotUtf8* *ColourOnATerminalOnly *FromPageToPage
  PROPERTIES FIXTURES_REQUIRED wine)
