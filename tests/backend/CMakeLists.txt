add_test_program(backend_tests
  board_test.cpp
  device_test.cpp
  drawing_test.cpp
  effects_test.cpp
  glide2_test.cpp
  lfb_test.cpp
  lifetime_test.cpp
  query_test.cpp
  random_calls.cpp
  random_test.cpp
  rig.cpp
  texture_contents_test.cpp
  texture_test.cpp)
target_link_libraries(backend_tests PRIVATE interceptor)
# It brings in names that clash with those of the other files.
set_source_files_properties(query_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
