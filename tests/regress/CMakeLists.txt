set(regress_title_folder ${PROJECT_BINARY_DIR}/tests/titles)

add_executable(tiles tiles.cpp)
set_target_properties(tiles PROPERTIES SKIP_BUILD_RPATH ON RUNTIME_OUTPUT_DIRECTORY ${regress_title_folder})
add_library(planted_driver MODULE planted_driver.cpp)
set_target_properties(planted_driver PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${regress_title_folder}
                      CXX_VISIBILITY_PRESET default)
target_link_options(planted_driver PRIVATE LINKER:--no-as-needed)
foreach(target tiles planted_driver)
  target_include_directories(${target} SYSTEM PRIVATE ${GLIDE3_INCLUDE_DIR})
  target_link_libraries(${target} PRIVATE glide3x ${CMAKE_DL_LIBS})
endforeach()

add_test_program(regress_tests aim_test.cpp loose_test.cpp regress_test.cpp)
target_link_libraries(regress_tests PRIVATE test_shell)
target_compile_definitions(regress_tests PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
                           EXAMPLES_FOLDER="$<TARGET_FILE_DIR:quirky_driver>")
add_dependencies(regress_tests glidetrace temple title2 tiles planted_driver quirky_driver)
repeat_under_wine(regress_tests TESTS * PROPERTIES FIXTURES_REQUIRED wine
  WITHOUT_TOOL Loose* Aim.RegionsPixels* Aim.AllLists* Aim.DepthIs* Regress.AGlide2Trace* Regress.TheLastPicture*
               Regress.AFrontBuffer* Regress.ASavedState* Regress.ReplayNames* Regress.ABenchmark* Regress.*ACrash*
               Regress.BisectNames* Regress.BisectHolds* Regress.BisectDoesNot* Regress.BisectFinds*
               Regress.BisectOverlooks*)
