add_library(random_verite_calls STATIC random_programs.cpp)
target_link_libraries(random_verite_calls PUBLIC verite)

foreach(title verite_title two_apis)
  add_redline_program(${title} ${title}.c)
  set_target_properties(${title} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/titles)
endforeach()
link_to_glide3(two_apis)

# The first is itself a title. The constants of verite.h are macros, and so keep it apart from the rest.
add_test_program(redline_library_tests board.cpp drawing_test.cpp library_test.cpp)
target_include_directories(redline_library_tests PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(redline_library_tests SYSTEM PRIVATE ${PROJECT_BINARY_DIR}/include)
target_link_libraries(redline_library_tests PRIVATE libredline libverite)

# Apart, so that little has to be built for ThreadSanitizer.
add_test_program(verite_kernel_test kernel_test.cpp)
target_link_libraries(verite_kernel_test PRIVATE random_verite_calls)

add_test_program(redline_tests words_test.cpp commands_test.cpp)
target_link_libraries(redline_tests PRIVATE test_shell random_verite_calls)
add_dependencies(redline_tests glidetrace fjord verite_title two_apis)
