add_test_program(inspector_tests frame_test.cpp model_test.cpp window_test.cpp)
target_link_libraries(inspector_tests PRIVATE test_shell inspector_model)
add_dependencies(inspector_tests glidetrace temple)
target_compile_options(inspector_tests PRIVATE -O0)
