add_library(random_calls STATIC random_calls.cpp)
target_link_libraries(random_calls PUBLIC backend)

add_test_program(backend_tests
  board_test.cpp
  device_test.cpp
  drawing_test.cpp
  effects_test.cpp
  glide2_test.cpp
  later_boards_test.cpp
  lfb_test.cpp
  lifetime_test.cpp
  query_test.cpp
  random_test.cpp
  rig.cpp
  surface_test.cpp
  texture_contents_test.cpp
  texture_test.cpp)
target_link_libraries(backend_tests PRIVATE glide_interceptor random_calls)
# It brings in names that clash with those of the other files.
set_source_files_properties(query_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
