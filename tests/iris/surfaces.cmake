add_library(random_iris_calls STATIC random_calls.cpp random_programs.cpp)
target_link_libraries(random_iris_calls PUBLIC iris_backend)
target_compile_options(random_iris_calls PRIVATE -O0)

add_test_program(guide_tests
  guide/color_test.cpp
  guide/drawing_test.cpp
  guide/feedback_test.cpp
  guide/fragment_test.cpp
  guide/kernel_test.cpp
  guide/lighting_test.cpp
  guide/misuse_test.cpp
  guide/nurbs_test.cpp
  guide/pixel_test.cpp
  guide/scene.cpp
  guide/texture_test.cpp
  guide/transform_test.cpp)
target_link_libraries(guide_tests PRIVATE random_iris_calls)
