add_test_program(analysis_tests commands_test.cpp history_test.cpp lint_test.cpp seek_test.cpp timeline_test.cpp)
target_link_libraries(analysis_tests PRIVATE test_shell)
add_dependencies(analysis_tests glidetrace temple title2 title3)
