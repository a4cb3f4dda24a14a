set(iris_driver_folder ${PROJECT_BINARY_DIR}/tests/titles)

add_iris_program(iris_driver_title driver_title.c)
set_target_properties(iris_driver_title PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${iris_driver_folder})

add_library(iris_planted_driver MODULE driver_planted.c)
add_dependencies(iris_planted_driver iris_headers)
target_include_directories(iris_planted_driver SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/include)
target_link_libraries(iris_planted_driver PRIVATE iris_gl ${CMAKE_DL_LIBS})
target_link_options(iris_planted_driver PRIVATE LINKER:--no-as-needed)
add_library(iris_foreign_driver MODULE driver_foreign.c)
# Its calls of its own functions have to go through the loader.
target_compile_options(iris_foreign_driver PRIVATE -O0)
set_target_properties(iris_planted_driver iris_foreign_driver PROPERTIES C_VISIBILITY_PRESET default
                      LIBRARY_OUTPUT_DIRECTORY ${iris_driver_folder})

add_test_program(iris_driver_tests driver_test.cpp)
target_link_libraries(iris_driver_tests PRIVATE test_shell)
target_compile_definitions(iris_driver_tests PRIVATE LIBRARY_FOLDER="${GLIDETRACE_LIBRARY_FOLDER}"
                           PLANTED_DRIVER="$<TARGET_FILE:iris_planted_driver>"
                           FOREIGN_DRIVER="$<TARGET_FILE:iris_foreign_driver>")
add_dependencies(iris_driver_tests glidetrace iris_driver_title iris_planted_driver iris_foreign_driver)
