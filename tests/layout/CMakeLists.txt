add_test_program(layout_tests layout_test.cpp)
target_link_libraries(layout_tests PRIVATE test_shell)
target_compile_definitions(layout_tests PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
