# How a program is linked is what these tests vary, so they compile those in programs/ themselves.
add_test_program(loading_tests displacing_test.cpp launcher_test.cpp names_test.cpp side_exports_test.cpp)
target_link_libraries(loading_tests PRIVATE test_shell)
target_compile_definitions(loading_tests PRIVATE C_COMPILER="${CMAKE_C_COMPILER}" SANITIZERS="${GLIDETRACE_SANITIZE}")
add_dependencies(loading_tests glidetrace)
