add_test_program(safety_tests hostile_test.cpp install_test.cpp outputs_test.cpp)
target_link_libraries(safety_tests PRIVATE test_shell deps::zstd)
add_dependencies(safety_tests product temple tiles planted_driver)
target_compile_definitions(safety_tests PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}")
# Wine itself dies of a limit on the size of files.
repeat_under_wine(safety_tests TESTS * EXCEPT *AFullDiskLeavesNothing PROPERTIES FIXTURES_REQUIRED wine
  WITHOUT_TOOL HostileCalls.* Installed.* Outputs.CtrlCLeavesNothing)
