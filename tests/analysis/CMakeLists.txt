add_test_program(analysis_tests callers_test.cpp commands_test.cpp history_test.cpp lint_test.cpp places_test.cpp
                 seek_test.cpp timeline_test.cpp)
target_link_libraries(analysis_tests PRIVATE test_shell)
add_dependencies(analysis_tests glidetrace temple title2 title3 callers old_callers)
repeat_under_wine(analysis_tests TESTS * PROPERTIES FIXTURES_REQUIRED wine
  WITHOUT_TOOL LinkerMaps.* LintOnVoodoo5.* Seeking.* *TakeAFewFramesOfDrawing Lint.*PartlyOverwritten Lint.*Boundary
               Lint.*NccTable Lint.*Lacks Lint.*DepthBuffering* Lint.*OutOfRange* Lint.*NearPlane Lint.*UnderALock
               Lint.*InsideAStrip Lint.*FogStep*)
