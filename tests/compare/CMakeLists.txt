add_library(picky_driver MODULE picky_driver.cpp)
set_target_properties(picky_driver PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/titles
                      CXX_VISIBILITY_PRESET default)
target_include_directories(picky_driver SYSTEM PRIVATE ${GLIDE3_INCLUDE_DIR})
target_link_options(picky_driver PRIVATE LINKER:--no-as-needed)
target_link_libraries(picky_driver PRIVATE glide3x ${CMAKE_DL_LIBS})

add_library(picture_writer STATIC picture_writer.cpp)
target_link_libraries(picture_writer PUBLIC replayer)

add_test_program(compare_tests compare_test.cpp edit_test.cpp pictures_test.cpp reduce_test.cpp)
target_link_libraries(compare_tests PRIVATE test_shell picture_writer PNG::PNG)
add_dependencies(compare_tests glidetrace temple picky_driver)
# A name on Windows has no < or >, and Wine itself needs more room than the other test leaves.
repeat_under_wine(compare_tests TESTS * EXCEPT *KeepsNamesAsText *OnlyPromises PROPERTIES FIXTURES_REQUIRED wine
  WITHOUT_TOOL Align.* Print.* TexelEncoder.* Editing.ARecordedPartEnds* Minimize.GetsDownToTheDraw*)
