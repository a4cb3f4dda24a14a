add_test_program(safety_tests hostile_test.cpp install_test.cpp outputs_test.cpp released_test.cpp)
target_link_libraries(safety_tests PRIVATE test_shell deps::zstd)
add_dependencies(safety_tests product temple tiles title3 quirky_driver planted_driver)
target_compile_definitions(safety_tests PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}"
                           RELEASED_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/released")
# Wine itself dies of a limit on the size of files, and the first release had few commands there.
repeat_under_wine(safety_tests TESTS * EXCEPT *AFullDiskLeavesNothing Released.* PROPERTIES FIXTURES_REQUIRED wine
  WITHOUT_TOOL HostileCalls.* Installed.* Outputs.CtrlCLeavesNothing)
