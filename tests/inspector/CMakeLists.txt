add_test_program(inspector_tests frame_test.cpp model_test.cpp navigation_test.cpp window_test.cpp workflow_test.cpp)
target_link_libraries(inspector_tests PRIVATE test_shell inspector_model)
add_dependencies(inspector_tests glidetrace temple tiles planted_driver callers)
# Those that are left out need a Linux title or driver, /proc, SIGSTOP, or a window without a frame.
repeat_under_wine(inspector_tests TESTS Inspector* EXCEPT *ATitleIsRecordedAnd* *ADriverAsSideB* *NeverWakes *ThatPileUp*
  PROPERTIES RESOURCE_LOCK wine_prefix)
