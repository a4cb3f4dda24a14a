add_test_program(format_tests field_copier_test.cpp kept_test.cpp text_input_test.cpp trace_test.cpp traces.cpp)
target_link_libraries(format_tests PRIVATE test_shell interceptor_inputs deps::xxhash)
add_dependencies(format_tests glidetrace title3)
