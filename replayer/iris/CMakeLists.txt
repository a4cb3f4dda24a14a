# A part of the library `replayer`.
add_library(iris_replayer OBJECT
  c_program.cpp
  color_map_text.cpp
  iris_explainer.cpp
  lint.cpp
  lint_draws.cpp
  stages.cpp
  state_sections.cpp
  state_slots.cpp
  state_values.cpp
  textures.cpp)
target_link_libraries(iris_replayer PUBLIC gpus iris_library)
