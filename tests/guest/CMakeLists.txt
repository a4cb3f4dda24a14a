# What titles do to their process, and that it goes as it would without us.
set(title_folder ${PROJECT_BINARY_DIR}/tests/titles)

add_executable(host3 titles/descriptors.cpp titles/stacks.cpp titles/threads.cpp)
target_link_libraries(host3 PRIVATE title_scene glide3x Threads::Threads)
add_executable(late_host titles/late_host.cpp)
target_link_libraries(late_host PRIVATE title_scene ${CMAKE_DL_LIBS})
add_library(complaining_driver MODULE titles/complaining_driver.cpp)
use_glide_headers(complaining_driver)
foreach(title host3 late_host)
  target_include_directories(${title} PRIVATE ${PROJECT_SOURCE_DIR})
endforeach()
set_target_properties(host3 late_host complaining_driver PROPERTIES SKIP_BUILD_RPATH ON
                      RUNTIME_OUTPUT_DIRECTORY ${title_folder} LIBRARY_OUTPUT_DIRECTORY ${title_folder})

add_test_program(guest_tests descriptors_test.cpp stacks_test.cpp threads_test.cpp)
target_link_libraries(guest_tests PRIVATE test_shell)
add_dependencies(guest_tests glidetrace host3 late_host complaining_driver)
