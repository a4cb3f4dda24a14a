add_iris_program(iris_program library/arguments.c library/objects.c library/program.c)
set_target_properties(iris_program PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/titles)

add_test_program(iris_library_tests library_test.cpp)
target_link_libraries(iris_library_tests PRIVATE test_shell)
add_dependencies(iris_library_tests glidetrace iris_program orrery)
